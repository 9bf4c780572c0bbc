import { CityloomError } from '../../model/errors.ts';
import type { ImageSink } from '../../model/image.ts';
import type { ReadContext } from '../../read/context.ts';
import { FieldLedger } from '../../read/footprints/ledger.ts';
import { Images } from '../../read/images.ts';
import type { Input } from '../../read/input/input.ts';
import type { ObjGeometry } from '../../read/models/obj/geometry.ts';
import { type Material, readMaterials } from '../../read/models/obj/materials.ts';
import { vertexNormals } from '../points/normals.ts';
import { warningsOnly } from '../points/obj.ts';
import { readScan } from '../points/read.ts';
import type { Scan, Warn } from '../points/scan.ts';

/** A run of the reference's triangles that look alike. */
export interface Coat extends Pick<Material, 'colour'> {
  cornerCount: number;
  /** With u and v for each corner. */
  texture?: { image: Image; uvs: number[] };
}

export interface Image {
  bytes: Uint8Array;
  mimeType: string;
}

export interface Reference extends Scan {
  coats: Coat[];
}

const SIGNATURES = { 'image/png': [0x89, 0x50, 0x4e, 0x47], 'image/jpeg': [0xff, 0xd8, 0xff] };

export async function readReference(input: Input, warn: Warn): Promise<Reference> {
  const { obj, ...mesh } = await readScan(input, warn);
  if (!vertexNormals(mesh.positions, mesh.triangles).some(Boolean)) {
    throw new CityloomError(`${input.name}: the reference has no faces; name a mesh of the subject with --reference.`);
  }
  return { ...mesh, coats: obj ? await coatsOf(obj, input, warn) : [{ cornerCount: mesh.triangles.length }] };
}

async function coatsOf({ groups, libraries, uvs }: ObjGeometry, input: Input, warn: Warn): Promise<Coat[]> {
  const kept: Image[] = [];
  const sink: ImageSink = {
    async add(bytes, label) {
      const format = Object.entries(SIGNATURES).find(([, start]) => start.every((byte, i) => bytes[i] === byte));
      if (!format) warn(`${label} was left out, as glTF holds only PNG and JPEG; convert it.`);
      return format && String(kept.push({ bytes, mimeType: format[0] }) - 1);
    },
  };
  const context: ReadContext = {
    options: {},
    log: warningsOnly(warn),
    images: new Images(input, {}, sink),
    ledger: new FieldLedger(),
    position: { isUsed: false },
    onProgress() {},
  };
  const materials = await readMaterials(libraries, input, context);
  const coats: Coat[] = [];
  for (const { material = '', hasUvs, corners } of groups.values()) {
    const { colour, map } = materials.get(material) ?? {};
    const coat: Coat = { cornerCount: corners.length / 3, colour };
    const name = hasUvs && map && (await context.images.load(map.reference, map.from));
    if (name) {
      const mapped = (at: number, axis: number): number => uvs[2 * at + axis] * map.scale[axis] + map.offset[axis];
      const cornerUvs = corners.flatMap((at, i) => (i % 3 === 1 ? [mapped(at, 0), 1 - mapped(at, 1)] : []));
      coat.texture = { image: kept[Number(name)], uvs: cornerUvs };
    }
    coats.push(coat);
  }
  context.images.report(context.log);
  return coats;
}
