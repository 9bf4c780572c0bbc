import { COMPONENT, type GlbWriter, TARGET } from '../../content/glb-writer.ts';
import { toLinear } from '../../model/colour.ts';
import { vertexNormals } from '../points/normals.ts';
import { boxOf } from '../points/scan.ts';
import type { Coat, Image, Reference } from './reference.ts';
import { INFLUENCES, type Skin } from './skin.ts';

type Column = Float32Array | Uint16Array | Uint8Array;

const UNPAINTED = 0xcccccc;

/** Adds the skinned mesh. Its vertices are the reference's, in their order, and then copies for a texture's seams. */
export function writeMesh(glb: GlbWriter, { triangles, colours, coats }: Reference, skin: Skin): void {
  const { sources, indices, uvs } = splitSeams(triangles, coats, skin.positions.length / 3);
  const attribute = (values: Column, width: number, accessor: object = {}): number => {
    const column = new (values.constructor as new (length: number) => Column)(width * sources.length);
    for (const [i, source] of sources.entries())
      column.set(values.subarray(width * source, width * (source + 1)), width * i);
    return addVertices(glb, column, width, accessor);
  };
  const positions = Float32Array.from(skin.positions);
  const normals = Float32Array.from(vertexNormals(skin.positions, triangles));
  // A vertex that no triangle uses has no normal, but glTF wants one.
  for (let i = 0; i < normals.length; i += 3) if (!normals[i] && !normals[i + 2]) normals[i + 1] ||= 1;
  const { min, max } = boxOf(positions);
  const linear = colours?.flatMap((colour) => [...toLinear(colour), 1].map((share) => Math.round(0xffff * share)));
  const attributes = {
    POSITION: attribute(positions, 3, { min, max }),
    NORMAL: attribute(normals, 3),
    JOINTS_0: attribute(skin.joints, INFLUENCES),
    WEIGHTS_0: attribute(skin.weights, INFLUENCES, { normalized: true }),
    COLOR_0: linear && attribute(Uint16Array.from(linear), 4, { normalized: true }),
  };
  const uvAccessor = uvs.length
    ? addVertices(glb, Float32Array.from(sources.flatMap((_, i) => uvs[i] ?? [0, 0])), 2)
    : undefined;

  let start = 0;
  const primitives = coats.map(({ cornerCount, texture }, material) => {
    const own = (sources.length < 0xffff ? Uint16Array : Uint32Array).from(
      indices.subarray(start, start + cornerCount),
    );
    start += cornerCount;
    const bufferView = glb.addView(own, { target: TARGET.indices });
    const accessor = glb.addAccessor({
      bufferView,
      componentType: componentOf(own),
      count: cornerCount,
      type: 'SCALAR',
    });
    return { attributes: { ...attributes, TEXCOORD_0: texture && uvAccessor }, indices: accessor, material };
  });
  glb.json.meshes = [{ primitives }];
  writeMaterials(glb, coats, colours !== undefined);
}

function writeMaterials(glb: GlbWriter, coats: Coat[], hasVertexColours: boolean): void {
  const images = [...new Set(coats.flatMap(({ texture }): Image[] => (texture ? [texture.image] : [])))];
  glb.json.materials = coats.map(({ colour = UNPAINTED, texture }) => ({
    doubleSided: true,
    pbrMetallicRoughness: {
      metallicFactor: 0,
      baseColorFactor: texture || hasVertexColours ? undefined : [...toLinear(colour), 1],
      baseColorTexture: texture && { index: images.indexOf(texture.image) },
    },
  }));
  if (images.length === 0) return;
  glb.json.images = images.map(({ bytes, mimeType }) => ({ bufferView: glb.addView(bytes), mimeType }));
  glb.json.textures = images.map((_, source) => ({ source }));
}

/** glTF gives a vertex one place in the texture, so a vertex is copied for each further one. */
function splitSeams(
  triangles: Uint32Array,
  coats: Coat[],
  count: number,
): { sources: number[]; indices: Uint32Array; uvs: number[][] } {
  const sources = Array.from({ length: count }, (_, vertex) => vertex);
  const indices = triangles.slice();
  const uvs: number[][] = [];
  const copies = new Map<string, number>();
  let start = 0;
  for (const { cornerCount, texture } of coats) {
    for (let corner = 0; texture && corner < cornerCount; corner++) {
      const [vertex, uv] = [triangles[start + corner], texture.uvs.slice(2 * corner, 2 * corner + 2)];
      const key = `${vertex} ${uv}`;
      const copy = copies.get(key) ?? (uvs[vertex] ? sources.push(vertex) - 1 : vertex);
      copies.set(key, copy);
      uvs[copy] = uv;
      indices[start + corner] = copy;
    }
    start += cornerCount;
  }
  return { sources, indices, uvs };
}

function addVertices(glb: GlbWriter, values: Column, width: number, accessor: object = {}): number {
  const bufferView = glb.addView(values, { target: TARGET.vertices });
  const count = values.length / width;
  return glb.addAccessor({ bufferView, componentType: componentOf(values), count, type: `VEC${width}`, ...accessor });
}

function componentOf(values: Column | Uint32Array): number {
  if (values instanceof Float32Array) return COMPONENT.float32;
  return values instanceof Uint8Array
    ? COMPONENT.uint8
    : values instanceof Uint16Array
      ? COMPONENT.uint16
      : COMPONENT.uint32;
}
