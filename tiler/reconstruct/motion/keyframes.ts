import { pointAt } from '../../geometry/vector.ts';
import { squaredDistance } from '../points/scan.ts';
import type { Pose, Quaternion } from './pose.ts';
import { deform, INFLUENCES, type Skin } from './skin.ts';
import { fitTrack, playTrack, type Track } from './track.ts';

export interface JointTracks {
  translation: Track;
  rotation: Track;
}

/** The shares of the tolerance that a joint's two tracks are each allowed in turn, until its vertices keep the bound. */
const SHARES = [1, 0.7, 0.5, 0.3, 0.15, 0];

/** Well above what rounding to 32 bits can move a vertex by. */
export function leastTolerance({ positions }: Skin): number {
  return 1e-5 * positions.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/**
 * Compresses the poses, given frame by frame, so that no vertex is farther than `tolerance` from where they put it.
 * The joints' errors mostly cancel in the blend, so each starts with a generous share, and the mesh is then played
 * from the stored numbers to see which must be held closer.
 */
export function fitKeyframes(
  skin: Skin,
  motion: Pose[][],
  fps: number,
  tolerance: number,
): { joints: JointTracks[]; maxError: number } {
  const times = Float64Array.from(motion, (_, frame) => Math.fround(frame / fps));
  const reaches = reachesOf(skin);
  const levels = skin.pivots.map(() => 0);
  const fitJoint = (joint: number): JointTracks => {
    const allowed = SHARES[levels[joint]] * tolerance;
    const poses = motion.map((frame) => frame[joint]);
    return {
      translation: fitTrack(
        times,
        poses.map(({ centre }) => centre),
        allowed,
      ),
      // A small change of a quaternion turns by twice as many radians.
      rotation: fitTrack(
        times,
        poses.map(({ rotation }) => rotation),
        Math.min(allowed / (2 * reaches[joint] || 1), 0.1),
      ),
    };
  };
  const joints = levels.map((_, joint) => fitJoint(joint));
  for (;;) {
    const errors = vertexErrors(skin, motion, joints, times);
    const isAtFault = (joint: number, i: number): boolean =>
      errors[Math.floor(i / INFLUENCES)] > tolerance && skin.weights[i] > 0 && SHARES[levels[joint]] > 0;
    const faulty = new Set(skin.joints.filter(isAtFault));
    if (faulty.size === 0) return { joints, maxError: errors.reduce((a, b) => Math.max(a, b)) };
    for (const joint of faulty) {
      levels[joint]++;
      joints[joint] = fitJoint(joint);
    }
  }
}

/** For each vertex, the farthest that a player puts it from its tracked position. */
function vertexErrors(skin: Skin, motion: Pose[][], joints: JointTracks[], times: Float64Array): Float64Array {
  const pivots = skin.pivots.map((pivot) => pointAt(Float32Array.from(pivot), 0));
  const stored = { ...skin, positions: skin.positions.map(Math.fround), pivots };
  const squares = new Float64Array(skin.positions.length / 3);
  for (const [frame, poses] of motion.entries()) {
    const playedPoses = joints.map(({ translation, rotation }) => ({
      centre: pointAt(playTrack(translation, frame, times[frame]), 0),
      rotation: playTrack(rotation, frame, times[frame]) as Quaternion,
    }));
    const [tracked, played] = [deform(skin, poses), deform(stored, playedPoses)];
    for (let i = 0; i < squares.length; i++) squares[i] = Math.max(squares[i], squaredDistance(tracked, i, played, i));
  }
  return squares.map(Math.sqrt);
}

/** For each joint, the distance of the farthest vertex in which it weighs most. */
function reachesOf({ positions, pivots, joints }: Skin): number[] {
  const squares = pivots.map(() => 0);
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const joint = joints[INFLUENCES * vertex];
    squares[joint] = Math.max(squares[joint], squaredDistance(positions, vertex, pivots[joint], 0));
  }
  return squares.map(Math.sqrt);
}
