import { squaredDistance } from '../points/scan.ts';
import type { Patch } from './patches.ts';
import { matrixOf, movePoints, type Pose } from './pose.ts';

/** Where a patch's points would be: first by its own motion, then by that of each neighbour in turn. */
export interface Prediction {
  centre: number[];
  /** Points in each of these poses. */
  count: number;
  positions: Float64Array;
  normals: Float64Array;
  /** For each point, how far from its own pose the neighbours put it at most. */
  spreads: Float64Array;
  /** No position is farther from the centre. */
  reach: number;
}

const ORIGIN = [0, 0, 0];

export function predict(patches: Patch[], poses: Pose[]): Prediction[] {
  const matrices = poses.map(({ rotation }) => matrixOf(rotation));
  return patches.map((patch, k) => {
    const movers = [k, ...patch.neighbours];
    const size = patch.points.length;
    const positions = new Float64Array(movers.length * size);
    const normals = new Float64Array(movers.length * size);
    for (const [i, mover] of movers.entries()) {
      movePoints(
        patch.points,
        matrices[mover],
        patches[mover].centre,
        poses[mover].centre,
        positions.subarray(i * size),
      );
      movePoints(patch.normals, matrices[mover], ORIGIN, ORIGIN, normals.subarray(i * size));
    }
    const { centre } = poses[k];
    const count = size / 3;
    const spreads = new Float64Array(count);
    let farthest = 0;
    for (let i = 0; i < positions.length / 3; i++) {
      farthest = Math.max(farthest, squaredDistance(positions, i, centre, 0));
      spreads[i % count] = Math.max(spreads[i % count], Math.sqrt(squaredDistance(positions, i, positions, i % count)));
    }
    return { centre, count, positions, normals, spreads, reach: Math.sqrt(farthest) };
  });
}
