import { pointAt, type Vector3 } from '../../geometry/vector.ts';
import { blendAt, type PatchedSurface } from './patches.ts';
import { matrixOf, type Pose } from './pose.ts';

/** The joints that move a vertex: all that every glTF player reads. */
export const INFLUENCES = 4;
export const FULL_WEIGHT = 255;

/** The paper's blend of the patches' predictions is linear-blend skinning, with a joint at each patch's centre. */
export interface Skin {
  positions: Float64Array;
  pivots: Vector3[];
  joints: Uint8Array;
  weights: Uint8Array;
}

export function skinOf(surface: PatchedSurface, positions: Float64Array): Skin {
  const joints = new Uint8Array(INFLUENCES * surface.owners.length);
  const weights = new Uint8Array(joints.length);
  for (const [vertex, owner] of surface.owners.entries()) {
    const ranked = [...blendAt(surface, owner, pointAt(positions, vertex))].sort((a, b) => b[1] - a[1]);
    // Less the first weight that is left out, a joint fades to nothing before another takes its place.
    const floor = 0.999 * (ranked[INFLUENCES]?.[1] ?? 0);
    const kept = ranked.slice(0, INFLUENCES);
    const total = kept.reduce((sum, [, weight]) => sum + weight - floor, 0);
    const shares = kept.map(([, weight]) => Math.floor((FULL_WEIGHT * (weight - floor)) / total));
    shares[0] += FULL_WEIGHT - shares.reduce((sum, share) => sum + share);
    weights.set(shares, INFLUENCES * vertex);
    joints.set(
      kept.map(([joint], i) => (shares[i] ? joint : 0)),
      INFLUENCES * vertex,
    );
  }
  return { positions, pivots: surface.patches.map(({ centre }) => centre), joints, weights };
}

export function deform({ positions, pivots, joints, weights }: Skin, poses: Pose[]): Float64Array {
  const matrices = poses.map(({ rotation }) => matrixOf(rotation));
  const moved = new Float64Array(positions.length);
  for (let i = 0; i < joints.length; i++) {
    const at = 3 * Math.floor(i / INFLUENCES);
    const joint = joints[i];
    const matrix = matrices[joint];
    const x = positions[at] - pivots[joint][0];
    const y = positions[at + 1] - pivots[joint][1];
    const z = positions[at + 2] - pivots[joint][2];
    for (let row = 0; row < 3; row++) {
      const turned = matrix[3 * row] * x + matrix[3 * row + 1] * y + matrix[3 * row + 2] * z;
      moved[at + row] += (weights[i] / FULL_WEIGHT) * (turned + poses[joint].centre[row]);
    }
  }
  return moved;
}
