import type { Colour } from '../../model/building.ts';

/** Points as x, y, z, x, y, z, ... A normal is of unit length, or zero where it is unknown. */
export interface Cloud {
  positions: Float64Array;
  normals?: Float64Array;
}

/** A captured surface, with its vertices in the file's order. Without triangles it is a point cloud. */
export interface Scan extends Cloud {
  triangles: Uint32Array;
  colours?: Colour[];
}

export type Warn = (message: string) => void;

export interface Box {
  min: number[];
  max: number[];
  centre: number[];
  diagonal: number;
}

export function boxOf(positions: ArrayLike<number>): Box {
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  const centre = min.map((least, axis) => (least + max[axis]) / 2);
  return { min, max, centre, diagonal: Math.hypot(...max.map((most, axis) => most - min[axis])) };
}

export function pickPoints(points: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(3 * indices.length);
  for (let i = 0; i < picked.length; i++) picked[i] = points[3 * indices[Math.floor(i / 3)] + (i % 3)];
  return picked;
}

export function squaredDistance(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): number {
  const x = a[3 * i] - b[3 * j];
  const y = a[3 * i + 1] - b[3 * j + 1];
  const z = a[3 * i + 2] - b[3 * j + 2];
  return x * x + y * y + z * z;
}

export function dotAt(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/** Scales vectors to unit length in place. One that has no direction becomes zero. */
export function normalizeAll(vectors: Float64Array): Float64Array {
  for (let i = 0; i < vectors.length; i += 3) {
    const length = Math.hypot(vectors[i], vectors[i + 1], vectors[i + 2]);
    const isSound = length > 0 && length < Infinity;
    for (let at = i; at < i + 3; at++) vectors[at] = isSound ? vectors[at] / length : 0;
  }
  return vectors;
}
