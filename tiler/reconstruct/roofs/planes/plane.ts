/** z = a x + b y + c. Walls are no planes in this sense: they come from the footprint and from steps. */
export interface Plane {
  a: number;
  b: number;
  c: number;
}

/** A plane with the connected points that lie on it. */
export interface Patch {
  plane: Plane;
  members: number[];
}

export const DEGREE = Math.PI / 180;

export function heightAt({ a, b, c }: Plane, x: number, y: number): number {
  return a * x + b * y + c;
}

/** The distance of point `i`, positive above the plane. */
export function offsetOf({ a, b, c }: Plane, points: Float64Array, i: number): number {
  return (points[3 * i + 2] - a * points[3 * i] - b * points[3 * i + 1] - c) / Math.sqrt(1 + a * a + b * b);
}

export function pitchOf({ a, b }: Plane): number {
  return Math.atan(Math.hypot(a, b));
}

/** The direction in which it rises, counter-clockwise from the x axis. */
export function ascentOf({ a, b }: Plane): number {
  return Math.atan2(b, a);
}

/** What is left of an angle after the nearest multiple of `period` is taken off. */
export function remainder(angle: number, period: number): number {
  return angle - period * Math.round(angle / period);
}

export function centreOf(points: Float64Array, members: number[]): [x: number, y: number, z: number] {
  const mean = (axis: number): number => members.reduce((sum, i) => sum + points[3 * i + axis], 0) / members.length;
  return [mean(0), mean(1), mean(2)];
}

export function errorOf(plane: Plane, points: Float64Array, members: number[]): number {
  return Math.sqrt(members.reduce((sum, i) => sum + offsetOf(plane, points, i) ** 2, 0) / members.length);
}

/** The plane of a given pitch and ascent through the points' centre. */
export function planeThrough(points: Float64Array, members: number[], pitch: number, ascent: number): Plane {
  const [x, y, z] = centreOf(points, members);
  const [a, b] = [Math.tan(pitch) * Math.cos(ascent), Math.tan(pitch) * Math.sin(ascent)];
  return { a, b, c: z - a * x - b * y };
}

/** Least squares. Gives nothing if, seen from above, the points spread less than `leastSpread` from a line. */
export function fitPlane(points: Float64Array, members: number[], leastSpread = 0.01): Plane | undefined {
  const [cx, cy, cz] = centreOf(points, members);
  let [xx, xy, yy, xz, yz] = [0, 0, 0, 0, 0];
  for (const i of members) {
    const x = points[3 * i] - cx;
    const y = points[3 * i + 1] - cy;
    const z = points[3 * i + 2] - cz;
    xx += x * x;
    xy += x * y;
    yy += y * y;
    xz += x * z;
    yz += y * z;
  }
  const thinnest = (xx + yy) / 2 - Math.hypot((xx - yy) / 2, xy);
  if (!(thinnest > members.length * leastSpread ** 2)) return undefined;
  const determinant = xx * yy - xy * xy;
  const [a, b] = [(xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant];
  return { a, b, c: cz - a * cx - b * cy };
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}
