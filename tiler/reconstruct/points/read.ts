import { CityloomError } from '../../model/errors.ts';
import { fileInput } from '../../read/input/file.ts';
import type { Input } from '../../read/input/input.ts';
import { decodeText } from '../../read/input/text.ts';
import { walk } from '../../read/input/walk.ts';
import { megabytes } from '../../read/limits.ts';
import type { ObjGeometry } from '../../read/models/obj/geometry.ts';
import { listSome } from '../../read/wording.ts';
import { SCAN_LIMITS } from './limits.ts';
import { readObjGeometry, scanOfObj } from './obj.ts';
import { parsePly } from './ply/read.ts';
import { pickPoints, type Scan, type Warn } from './scan.ts';

const SCAN_NAME = /\.(obj|ply)(\.gz)?$/i;
const COMPANION_NAME = /\.(mtl|png|jpe?g)$/i;
const naturally = new Intl.Collator('en', { numeric: true }).compare;

/** The named files and the scans in the named folders, in natural order: `2.ply` comes before `10.ply`. */
export async function findScans(paths: string[], warn: Warn): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const path of paths) {
    const files = await walk(path);
    const scans = new Set(files.filter((file) => !file.inFolder || SCAN_NAME.test(file.path)));
    if (scans.size === 0) throw new CityloomError(`${path}: the folder has no .obj or .ply files; check the path.`);
    const others = files.filter((file) => !scans.has(file) && !COMPANION_NAME.test(file.path));
    const names = others.map((file) => file.relativePath);
    if (names.length) warn(`${path}: left out what is not OBJ or PLY: ${listSome(names, 3)}.`);
    for (const file of scans) inputs.push(fileInput(file));
  }
  return inputs.sort((a, b) => naturally(a.name, b.name));
}

/** Reads a PLY or an OBJ, told apart by content. `obj` holds an OBJ's materials and texture coordinates. */
export async function readScan(input: Input, warn: Warn): Promise<Scan & { obj?: ObjGeometry }> {
  const ply = await contentIfPly(input);
  if (ply) return withoutBlanks(parsePly(ply, input.name), input.name);
  const obj = await readObjGeometry(input, warn);
  if (obj.positions.length > 0) return { ...scanOfObj(obj), obj };
  throw new CityloomError(`${input.name}: the file has no points; export it as OBJ or PLY.`);
}

async function contentIfPly(input: Input): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of decodeText(input)) {
    if (length === 0 && !/^\s*ply\s/i.test(chunk.toString('latin1', 0, 256))) return undefined;
    chunks.push(chunk);
    length += chunk.length;
    if (length > SCAN_LIMITS.plyBytes) {
      throw new CityloomError(
        `${input.name}: the file is over ${megabytes(SCAN_LIMITS.plyBytes)}; thin out its points.`,
      );
    }
  }
  return length ? Buffer.concat(chunks) : undefined;
}

/** Depth cameras write NaN for a pixel in which they saw nothing. */
function withoutBlanks(scan: Scan, file: string): Scan {
  const { positions, normals, colours, triangles } = scan;
  const blank = positions.findIndex((value) => !Number.isFinite(value));
  if (blank < 0) return scan;
  if (triangles.length > 0) {
    throw new CityloomError(`${file}: vertex ${Math.floor(blank / 3)} has no finite position; export the mesh again.`);
  }
  const kept = new Uint32Array(positions.length / 3)
    .map((_, i) => i)
    .filter((i) => Number.isFinite(positions[3 * i] + positions[3 * i + 1] + positions[3 * i + 2]));
  return {
    positions: pickPoints(positions, kept),
    normals: normals && pickPoints(normals, kept),
    colours: colours && Array.from(kept, (i) => colours[i]),
    triangles,
  };
}
