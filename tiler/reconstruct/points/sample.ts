import { Random } from '../../generate/random.ts';
import { length } from '../../geometry/vector.ts';
import { areaVectorOf } from './normals.ts';
import { type Cloud, normalizeAll, pickPoints, type Scan } from './scan.ts';

// Chance is drawn from where a point lies, never from its place in the file, so any order gives the same sample.
// Coordinates are expected to be of the order of 1.

const CELLS = 2 ** 14;

export interface SurfaceSample extends Required<Cloud> {
  /** For each point, the corner of its triangle that weighs most in it. */
  vertices: number[];
}

/** At most `count` of the points, in an order in which every beginning is a fair sample too. */
export function thinCloud({ positions, normals }: Cloud, count: number): Cloud {
  const lots = new Float64Array(positions.length / 3).map((_, i) => lotOf(positions, i));
  const highest = lots.slice().sort()[Math.min(count, lots.length) - 1];
  const chosen: number[] = [];
  for (let i = 0; i < lots.length; i++) if (lots[i] <= highest) chosen.push(i);
  const along = (a: number, b: number, axis: number): number => positions[3 * a + axis] - positions[3 * b + axis];
  chosen.sort((a, b) => lots[a] - lots[b] || along(a, b, 0) || along(a, b, 1) || along(a, b, 2)).splice(count);
  return { positions: pickPoints(positions, chosen), normals: normals && pickPoints(normals, chosen) };
}

/** About `count` points, spread over the triangles by area, each with its triangle's normal. */
export function sampleSurface({ positions, triangles }: Scan, count: number): SurfaceSample {
  const areas = new Float64Array(triangles.length / 3).map((_, t) => length(areaVectorOf(positions, triangles, 3 * t)));
  const total = areas.reduce((sum, area) => sum + area, 0);
  const lots = new Float64Array(positions.length / 3).map((_, i) => lotOf(positions, i));
  const [points, normals, vertices]: number[][] = [[], [], []];
  for (const [t, area] of areas.entries()) {
    const [a, b, c] = [...triangles.subarray(3 * t, 3 * t + 3)].sort((i, j) => lots[i] - lots[j]);
    const random = new Random(lots[a], lots[b], lots[c]);
    for (let left = (count * area) / total + random.between(0, 1); left >= 1; left--) {
      const [reach, side] = [Math.sqrt(random.between(0, 1)), random.between(0, 1)];
      const [u, v, w] = [1 - reach, reach * side, reach * (1 - side)];
      for (let axis = 0; axis < 3; axis++) {
        points.push(u * positions[3 * a + axis] + v * positions[3 * b + axis] + w * positions[3 * c + axis]);
      }
      normals.push(...areaVectorOf(positions, triangles, 3 * t));
      vertices.push(u > Math.max(v, w) ? a : v > w ? b : c);
    }
  }
  return { positions: Float64Array.from(points), normals: normalizeAll(Float64Array.from(normals)), vertices };
}

function lotOf(positions: Float64Array, i: number): number {
  const cell = (axis: number): number => Math.round(CELLS * positions[3 * i + axis]);
  return new Random(cell(0), cell(1), cell(2)).integer(0, 0x7fff_ffff);
}
