import { add, subtract, type Vector3 } from '../../geometry/vector.ts';

export type Quaternion = [x: number, y: number, z: number, w: number];

/** A patch's rigid motion: it turns about its centre, which then lies at `centre`. */
export interface Pose {
  rotation: Quaternion;
  centre: Vector3;
}

/** Row by row. The quaternion need not be of unit length. */
export function matrixOf([x, y, z, w]: Quaternion): number[] {
  const s = 2 / (x * x + y * y + z * z + w * w);
  return [
    ...[1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w)],
    ...[s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w)],
    ...[s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y)],
  ];
}

/** The turn `b`, and then the turn `a`. */
export function multiply([ax, ay, az, aw]: Quaternion, [bx, by, bz, bw]: Quaternion): Quaternion {
  return [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by + ay * bw + az * bx - ax * bz,
    aw * bz + az * bw + ax * by - ay * bx,
    aw * bw - ax * bx - ay * by - az * bz,
  ];
}

export function inverse([x, y, z, w]: Quaternion): Quaternion {
  return [-x, -y, -z, w];
}

export function turnAbout(axis: 0 | 1 | 2, radians: number): Quaternion {
  const turn: Quaternion = [0, 0, 0, Math.cos(radians / 2)];
  turn[axis] = Math.sin(radians / 2);
  return turn;
}

/** Turns further by a small rotation vector, and shifts. The quaternion's sign stays continuous, as splines need. */
export function advance({ rotation, centre }: Pose, step: ArrayLike<number>): Pose {
  const size = Math.hypot(step[0], step[1], step[2], 2);
  return {
    rotation: multiply([step[0] / size, step[1] / size, step[2] / size, 2 / size], rotation),
    centre: add(centre, [step[3], step[4], step[5]]),
  };
}

/** The step by which `advance` leads from one pose to the other, to first order. */
export function stepBetween(from: Pose, to: Pose): number[] {
  const [x, y, z] = multiply(to.rotation, inverse(from.rotation));
  return [2 * x, 2 * y, 2 * z, ...subtract(to.centre, from.centre)];
}

/** Writes `matrix (point - pivot) + target` for every point. */
export function movePoints(
  points: Float64Array,
  matrix: number[],
  pivot: ArrayLike<number>,
  target: ArrayLike<number>,
  moved: Float64Array = new Float64Array(points.length),
): Float64Array {
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i] - pivot[0];
    const y = points[i + 1] - pivot[1];
    const z = points[i + 2] - pivot[2];
    for (let row = 0; row < 3; row++) {
      moved[i + row] = matrix[3 * row] * x + matrix[3 * row + 1] * y + matrix[3 * row + 2] * z + target[row];
    }
  }
  return moved;
}
