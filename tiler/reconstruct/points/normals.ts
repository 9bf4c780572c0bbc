import { cross, dot, normalize, pointAt, subtract, type Vector3 } from '../../geometry/vector.ts';
import { KdTree } from './kd-tree.ts';
import { normalizeAll } from './scan.ts';

/**
 * The normal of the plane that best fits the points around each of `places`. Its sign is arbitrary,
 * and it is zero where the points span no plane.
 */
export function estimateNormals(points: Float64Array, places = points, neighbours = 12): Float64Array {
  const tree = new KdTree(points);
  const normals = new Float64Array(places.length);
  for (let i = 0; i < places.length / 3; i++) {
    normals.set(thinnestAxis(covarianceOf(points, tree.nearest(places, i, neighbours))), 3 * i);
  }
  return normalizeAll(normals);
}

/** For each vertex, the mean of its triangles' normals by area. */
export function vertexNormals(positions: Float64Array, triangles: Uint32Array): Float64Array {
  const normals = new Float64Array(positions.length);
  for (let t = 0; t < triangles.length; t += 3) {
    const area = areaVectorOf(positions, triangles, t);
    for (let i = 0; i < 9; i++) normals[3 * triangles[t + Math.floor(i / 3)] + (i % 3)] += area[i % 3];
  }
  return normalizeAll(normals);
}

/** Twice the area of the triangle whose corners begin at `start`, along its normal. */
export function areaVectorOf(positions: Float64Array, triangles: Uint32Array, start: number): Vector3 {
  const [a, b, c] = [0, 1, 2].map((corner) => pointAt(positions, triangles[start + corner]));
  return cross(subtract(b, a), subtract(c, a));
}

function covarianceOf(points: Float64Array, members: number[]): Vector3[] {
  const mean: Vector3 = [0, 0, 0];
  for (const i of members) for (let axis = 0; axis < 3; axis++) mean[axis] += points[3 * i + axis] / members.length;
  const rows = mean.map((): Vector3 => [0, 0, 0]);
  for (const i of members) {
    const offset = subtract(pointAt(points, i), mean);
    for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) rows[a][b] += offset[a] * offset[b];
  }
  return rows;
}

/** The eigenvector of the least eigenvalue. The adjugate has it as its greatest, which repeated squaring brings out. */
function thinnestAxis([x, y, z]: Vector3[]): Vector3 {
  const traceOf = (rows: Vector3[]): number => rows[0][0] + rows[1][1] + rows[2][2];
  let rows = [cross(y, z), cross(z, x), cross(x, y)];
  if (!(traceOf(rows) > 1e-12 * traceOf([x, y, z]) ** 2)) return [0, 0, 0];
  for (let step = 0; step < 5; step++) {
    const [[a, b, c], size] = [rows, traceOf(rows) ** 2];
    rows = rows.map((row): Vector3 => [dot(row, a) / size, dot(row, b) / size, dot(row, c) / size]);
  }
  return normalize(rows.reduce((longest, row) => (dot(row, row) > dot(longest, longest) ? row : longest)));
}
