// WebGL 2 has no buffer textures, so what the shaders look up lies in the rows of ordinary ones.
import { PixelDatatype, PixelFormat } from 'cesium';
import { add, dot, normalize, scale, subtract, type Vector3 } from '../../tiler/geometry/vector.ts';
import { type Context, type Resource, renderer } from '../scene/internals.ts';
import type { Extent } from './extent.ts';
import { isTip } from './patches.ts';
import type { Part } from './read-model.ts';
import { MAX_DEPTH, PATTERNS } from './room.ts';
import { EDGE_CORNERS, type Patch } from './topology.ts';

const WIDTH = 1024;
/** A patch's texels: three for each edge's extent, two for each bend, six normals, then its vertex inputs. */
const [BENDS, NORMALS, INPUTS] = [9, 15, 21];

/** A tip's normal counts for next to nothing, so that a cone is shaded from its rim alone. */
const TIP_WEIGHT = 1e-3;

export const TABLES_GLSL = /* glsl */ `
  const int MAX_DEPTH = ${MAX_DEPTH};
  const int PATCH_BENDS = ${BENDS};
  const int PATCH_NORMALS = ${NORMALS};
  const int PATCH_INPUTS = ${INPUTS};

  uniform highp sampler2D u_patterns;
  uniform highp sampler2D u_patches;
  uniform int u_patchTexels;

  vec4 lookUp(highp sampler2D table, int index) {
    return texelFetch(table, ivec2(index % ${WIDTH}, index / ${WIDTH}), 0);
  }

  vec4 patchTexel(int index, int texel) {
    return lookUp(u_patches, index * u_patchTexels + texel);
  }
`;

const patternTables = new WeakMap<Context, Resource>();

/** For each pattern, the texel of its first corner and its number of subtriangles; then all the corners. */
export function patternTable(context: Context): Resource {
  const known = patternTables.get(context);
  if (known) return known;
  const { table, corners } = PATTERNS;
  const count = table.length / 2;
  const texels = blank(count + corners.length / 2);
  for (let i = 0; i < count; i++) texels.set([count + 3 * table[2 * i], table[2 * i + 1]], 4 * i);
  for (let i = 0; i < corners.length; i += 2) texels.set(corners.subarray(i, i + 2), 4 * count + 2 * i);
  const texture = upload(context, texels);
  patternTables.set(context, texture);
  return texture;
}

export function texelsPerPatch(parts: Part[]): number {
  return INPUTS + 3 * Math.max(...parts.map(({ inputs }) => inputs.length));
}

export function patchTable(context: Context, patches: Patch[], extents: Extent[][], parts: Part[]): Resource {
  const stride = texelsPerPatch(parts);
  const texels = blank(stride * patches.length);
  for (const [index, patch] of patches.entries()) {
    const put = (texel: number, values: number[]): void => texels.set(values, 4 * (index * stride + texel));
    const normals = patch.corners.map(({ normal }, k) => scale(normal, isTip(patch, k) ? TIP_WEIGHT : 1));
    for (const [k, { middle, halfLength, axis, spread, bow, reach }] of extents[index].entries()) {
      put(3 * k, [...middle, halfLength, ...axis, spread, bow, reach, Number(patch.isReversed)]);
      for (const [end, offset] of patch.edges[k].bend?.entries() ?? []) put(BENDS + 2 * k + end, offset);
      put(NORMALS + k, normals[k]);
      put(NORMALS + 3 + k, midwayNormal(patch, normals, k));
      for (const [i, { at }] of parts[patch.surface].inputs.entries())
        put(INPUTS + 3 * i + k, at(patch.corners[k].vertex));
    }
  }
  return upload(context, texels);
}

/** The mean of a curved edge's normals, mirrored along it, so that the shading shows an inflection. */
function midwayNormal({ edges, isFlat }: Patch, normals: Vector3[], edge: number): Vector3 {
  const [from, to] = EDGE_CORNERS[edge].map((corner) => normals[corner]);
  const mean = scale(add(from, to), 0.5);
  const { bend, ends } = edges[edge];
  if (isFlat || !bend) return mean;
  const along = normalize(subtract(ends[1].position, ends[0].position));
  return subtract(mean, scale(along, 2 * dot(along, mean)));
}

function blank(texels: number): Float32Array {
  return new Float32Array(4 * WIDTH * Math.ceil(texels / WIDTH));
}

function upload(context: Context, texels: Float32Array): Resource {
  return new renderer.Texture({
    context,
    source: { width: WIDTH, height: texels.length / 4 / WIDTH, arrayBufferView: texels },
    pixelFormat: PixelFormat.RGBA,
    pixelDatatype: PixelDatatype.FLOAT,
    sampler: renderer.Sampler.NEAREST,
    flipY: false,
  });
}
