import { type Plane, planeOf } from '../picture/plane.ts';
import { best, steps } from '../statistics.ts';
import { type DepthMap, MOULDING_DEPTH } from './depth-map.ts';
import type { Point3 } from './wall-frame.ts';

/** Where a scanner stood. One that is driven past the wall has no `x`: it is always abreast of what it measures. */
interface Viewpoint {
  x?: number;
  y: number;
  distance: number;
}

const WITNESSES = 1500;
const KERB_HEIGHT = 0.3;

/**
 * Counts in each cell the rays that an obstacle stopped on their way to it. A cloud does not say where its scanner
 * stood, but a ray returns only once: from the right place, obstacles cast their shadows on cells without points.
 */
export function shadowsOf(map: DepthMap): Plane {
  const shadows = planeOf(map, () => 0);
  const obstacles = map.cloud.points.filter(([, y, z]) => z > MOULDING_DEPTH && y > KERB_HEIGHT);
  const stride = Math.ceil(obstacles.length / WITNESSES);
  const witnesses = obstacles.filter((_, i) => i % stride === 0);
  const fitOf = (viewpoint: Viewpoint): number =>
    witnesses.reduce((fit, point) => {
      const cell = shadedCell(map, point, viewpoint);
      return cell < 0 ? fit : fit + 1 - (map.onWall[cell] + map.behind[cell]);
    }, 0);
  const viewpoint = best(
    [[undefined], steps(-0.2, 1.2, 0.1).map((share) => share * map.cloud.width)].map((places) => {
      const distances = [4, 6, 8, 10, 13, 16, 20, 26, 35, 60, 1000];
      const starts = places.flatMap((x) => distances.map((distance) => ({ x, y: 2, distance })));
      return refined(best(starts, fitOf), fitOf);
    }),
    fitOf,
  );
  for (const point of obstacles) {
    const cell = shadedCell(map, point, viewpoint);
    if (cell >= 0) shadows.values[cell]++;
  }
  return shadows;
}

function shadedCell(map: DepthMap, [x, y, z]: Point3, from: Viewpoint): number {
  if (z >= from.distance) return -1;
  const stretch = from.distance / (from.distance - z);
  return map.cellAt(from.x === undefined ? x : from.x + (x - from.x) * stretch, from.y + (y - from.y) * stretch);
}

function refined(start: Viewpoint, fitOf: (viewpoint: Viewpoint) => number): Viewpoint {
  let viewpoint = start;
  for (let step = 1; step > 0.03; step *= 0.8) {
    const { x, y, distance } = viewpoint;
    const moves = [-step, step].flatMap((move) => [
      { x: x === undefined ? x : x + move, y, distance },
      { x, y: y + move / 2, distance },
      { x, y, distance: distance * (1 + move / 8) },
    ]);
    viewpoint = best([viewpoint, ...moves], fitOf);
  }
  return viewpoint;
}
