import { Random } from '../../../generate/random.ts';
import type { Size } from '../box.ts';
import { best, median, quantile, steps } from '../statistics.ts';

export type Point3 = [x: number, y: number, z: number];

/** Points along the wall from its left, up from its foot, and out of it towards the street. */
export interface WallCloud extends Size {
  points: Point3[];
  /** The standard deviation of the wall's points from its plane. */
  noise: number;
  /** The share of all points that lie on the wall. */
  support: number;
}

const SAMPLE = 3000;
const TRIALS = 400;
/** Of the cloud's diagonal, so that the unit does not matter. */
const FIRST_TOLERANCE = 0.002;
const LEAST_TOLERANCE = 0.0002;
const EXTENT_BINS = 200;

/** Finds the largest upright plane by RANSAC, in points whose z is up. Which side faces the street is left open. */
export function wallCloudOf(cloud: Point3[], seed: number): WallCloud | undefined {
  const random = new Random(seed);
  const sample = Array.from({ length: SAMPLE }, () => random.pick(cloud));
  const spans = [0, 1, 2]
    .map((axis) => sample.map((point) => point[axis]))
    .map((v) => quantile(v, 0.98) - quantile(v, 0.02));
  const diagonal = Math.hypot(...spans);
  let tolerance = FIRST_TOLERANCE * diagonal;
  const lines = Array.from({ length: TRIALS }, () => {
    const [from, to] = [random.pick(sample), random.pick(sample)];
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
    return { from, cos: Math.cos(angle), sin: Math.sin(angle) };
  });
  const { from, cos, sin } = best(lines, (line) => {
    const offset = (p: Point3): number => (p[0] - line.from[0]) * line.sin - (p[1] - line.from[1]) * line.cos;
    return sample.reduce((votes, point) => votes + Math.max(1 - (offset(point) / tolerance) ** 2, 0), 0);
  });
  const points = cloud.map(([x, y, z]): Point3 => {
    const [east, north] = [x - from[0], y - from[1]];
    return [east * cos + north * sin, z - from[2], east * sin - north * cos];
  });

  const fitted = Array.from({ length: Math.min(4 * SAMPLE, points.length) }, () => random.pick(points));
  let [offsetOf, noise] = [(point: Point3): number => point[2], 0];
  for (let round = 0; round < 6; round++) {
    const near = fitted.filter((point) => Math.abs(offsetOf(point)) < tolerance);
    offsetOf = planeThrough(near);
    noise = 1.48 * median(near.map((point) => Math.abs(offsetOf(point))));
    tolerance = Math.max(2.5 * noise, LEAST_TOLERANCE * diagonal);
  }
  for (const point of points) point[2] = offsetOf(point);
  const wall = points.filter((point) => Math.abs(point[2]) < tolerance);
  const [[left, right], [lowest, top]] = [0, 1].map((axis) => denseSpan(wall.map((point) => point[axis])));
  if (!(Math.min(right - left, top - lowest) > 10 * tolerance)) return undefined;
  // Parked vans can hide the whole foot of a wall, but the pavement shows where it is.
  const near = fitted.filter(([x, , z]) => x > left && x < right && Math.abs(z) < 0.2 * (top - lowest));
  const foot = Math.min(
    lowest,
    quantile(
      near.map(([, y]) => y),
      0.005,
    ),
  );
  for (const point of points) {
    point[0] -= left;
    point[1] -= foot;
  }
  return { points, width: right - left, height: top - foot, noise, support: wall.length / points.length };
}

/** The least-squares plane, as each point's offset from it. It lets a wall lean. */
function planeThrough(points: Point3[]): (point: Point3) => number {
  const centre = [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const moment = (a: number, b: number): number =>
    points.reduce((sum, point) => sum + (point[a] - centre[a]) * (point[b] - centre[b]), 0);
  const [xx, xy, yy, xz, yz] = [moment(0, 0), moment(0, 1), moment(1, 1), moment(0, 2), moment(1, 2)];
  const [yaw, lean] = [xz * yy - yz * xy, yz * xx - xz * xy].map((slope) => slope / (xx * yy - xy * xy));
  return ([x, y, z]) => z - centre[2] - yaw * (x - centre[0]) - lean * (y - centre[1]);
}

/** Leaves out the thin tails where the ground, a mast or a stray point crosses the plane. */
function denseSpan(values: number[]): [from: number, to: number] {
  const sorted = Float64Array.from(values).sort();
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const edges = steps(0, EXTENT_BINS).map((bin) => at(0.0005 + (0.999 * bin) / EXTENT_BINS));
  // Each bin holds as many points, so a wide one is a thin one.
  const widths = edges.slice(1).map((edge, bin) => edge - edges[bin]);
  const widest = 6 * quantile(widths, 0.75);
  return [
    edges[widths.findIndex((width) => width <= widest)],
    edges[widths.findLastIndex((width) => width <= widest) + 1],
  ];
}

/** The same wall, seen from the side that is likelier the street. Lengths must be metres. */
export function facingTheStreet(cloud: WallCloud): WallCloud {
  const { points, width, height, noise } = cloud;
  const before = points.filter(([x, y]) => x > 0 && x < width && y < height);
  const lean = (witnesses: Point3[]): number =>
    witnesses.reduce((sum, [, , z]) => sum + Math.sign(z), 0) / (witnesses.length + 0.005 * points.length);
  const pavement = before.filter(([, y, z]) => y < 0.3 && Math.abs(z) > 0.6);
  const obstacles = before.filter(([, y, z]) => y >= 0.3 && Math.abs(z) > 0.6);
  const recesses = before.filter(([, y, z]) => y >= 0.3 && Math.abs(z) > 4 * noise + 0.02 && Math.abs(z) < 0.4);
  if (3 * lean(pavement) + lean(obstacles) - 1.5 * lean(recesses) >= 0) return cloud;
  return { ...cloud, points: points.map(([x, y, z]) => [width - x, y, -z]) };
}
