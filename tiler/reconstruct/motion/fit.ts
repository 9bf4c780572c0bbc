import { KdTree } from '../points/kd-tree.ts';
import { type Cloud, dotAt, squaredDistance } from '../points/scan.ts';

/** How well the tracked surface explains a frame. */
export interface Fit {
  /** The share of the frame's points around the subject that lie on it. The rest are outliers, or parts that were lost. */
  matched: number;
  /** The share of the surface that has points on it. The rest is missing from the frame, or has gone astray. */
  covered: number;
  /** The matched points' mean distance from the surface. */
  distance: number;
  /** How far neighbouring patches disagree, as a share of a patch's radius. */
  strain: number;
}

/** A point this near to the surface is on it, as a share of the reference's diagonal. */
const NEAR = 0.01;

export function measureFit(surface: Required<Cloud>, area: number, observed: Float64Array): Omit<Fit, 'strain'> {
  const [surfaceCount, observedCount] = [surface.positions.length / 3, observed.length / 3];
  if (observedCount === 0) return { matched: 0, covered: 0, distance: 0 };
  const heightOf = (j: number, i: number, samples: number): number => {
    const reach = NEAR + 1.5 * Math.sqrt(area / samples);
    if (squaredDistance(surface.positions, j, observed, i) > reach ** 2) return Infinity;
    return Math.abs(dotAt(observed, i, surface.normals, j) - dotAt(surface.positions, j, surface.normals, j));
  };
  const [surfaceTree, observedTree] = [new KdTree(surface.positions), new KdTree(observed)];
  let [matched, covered, sum] = [0, 0, 0];
  for (let i = 0; i < observedCount; i++) {
    const height = heightOf(surfaceTree.nearest(observed, i)[0], i, surfaceCount);
    if (height > NEAR) continue;
    matched++;
    sum += height;
  }
  for (let j = 0; j < surfaceCount; j++) {
    if (heightOf(j, observedTree.nearest(surface.positions, j)[0], observedCount) <= NEAR) covered++;
  }
  return { matched: matched / observedCount, covered: covered / surfaceCount, distance: matched && sum / matched };
}

/** Outliers alone lower `matched`, and holes alone lower `covered`; a surface in the wrong place lowers both. */
export function isProbablyLost({ matched, covered, strain }: Fit): boolean {
  return Math.max(matched, covered) < 0.8 || Math.min(matched, covered) < 0.4 || strain > 0.6;
}
