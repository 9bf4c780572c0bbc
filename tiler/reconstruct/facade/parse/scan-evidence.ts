import { blur, type Frame, type Plane, planeOf, resample, Sums } from './plane.ts';
import type { Evidence } from './posterior.ts';
import type { FacadePrior } from './prior.ts';
import { profileOf } from './profile.ts';

/** A scan of a wall as cells, in rows from the top. */
export interface ScanEvidence extends Frame {
  /** From 0 to 1: the belief that the cell is an opening. */
  opening: Float32Array;
  /** From 0 to 1: how well the cell was observed. Where it is 0, the grammar fills in. */
  known: Float32Array;
}

/** What a usual window scores that is all seen and certainly open. */
const CERTAINTY = 24;

/** For each pixel of the frame, from -1 (surely wall) through 0 (hidden) to 1 (surely open). */
export function votesOf(scan: ScanEvidence, frame: Frame): Plane {
  return resample(planeOf(scan, (i) => scan.known[i] * (2 * scan.opening[i] - 1) || 0).values, scan, frame);
}

/** Cells vote on their own, so a box scores the sum of its votes. */
export function scanEvidence(votes: Plane, { windowWidth, windowHeight }: FacadePrior): Evidence {
  const sums = new Sums(votes);
  const weight = CERTAINTY / (windowWidth.median * windowHeight.median);
  const { values } = blur(votes, 1);
  const [upright, level] = [1, votes.width].map(
    (stride) =>
      new Sums(
        planeOf(
          votes,
          (i) =>
            (values[i + stride] - values[i - 2 * stride]) ** 2 + (votes.values[i] - votes.values[i - stride]) ** 2 || 0,
        ),
      ),
  );
  return {
    frame: { width: votes.width, height: votes.height },
    score: (left, top, right, bottom) => weight * sums.sum(left, top, right, bottom),
    doorway: (left, top, right) => weight * sums.sum(left, top, right, votes.height),
    profile: profileOf(upright, level),
  };
}
