import { KdTree } from '../../points/kd-tree.ts';
import { errorOf, fitPlane, type Plane, quantile } from './plane.ts';

const NEIGHBOURS = 10;

/** A roof's points, with what their neighbourhoods say about the surface and the scanner. */
export interface Scatter {
  points: Float64Array;
  neighbours: number[][];
  /** The plane through each point's neighbours, if they have one that is not upright. */
  tangents: (Plane | undefined)[];
  /** Points on a square metre. */
  density: number;
  /** How far a point may lie from its plane. */
  tolerance: number;
}

export function scatterOf(points: Float64Array): Scatter {
  const tree = new KdTree(points);
  const nearest = Array.from({ length: points.length / 3 }, (_, i) => tree.nearest(points, i, NEIGHBOURS + 1));
  const tangents = nearest.map((around) => fitPlane(points, around));
  const roughness = tangents.flatMap((plane, i) => (plane ? errorOf(plane, points, nearest[i]) : []));
  const distance = (i: number, j: number): number =>
    Math.hypot(
      points[3 * i] - points[3 * j],
      points[3 * i + 1] - points[3 * j + 1],
      points[3 * i + 2] - points[3 * j + 2],
    );
  const reach = quantile(
    nearest.map((around, i) => distance(i, around[around.length - 1])),
    0.4,
  );
  return {
    points,
    neighbours: nearest.map((around, i) => around.filter((j) => j !== i && distance(i, j) < 2.5 * reach)),
    tangents,
    density: NEIGHBOURS / (Math.PI * reach ** 2),
    // The smoothest part of a roof shows the scanner's noise, free of ridges and chimneys.
    tolerance: Math.min(Math.max(5 * (quantile(roughness, 0.15) || 0), 0.08), 0.25),
  };
}
