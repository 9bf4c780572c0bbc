import { quantile } from '../statistics.ts';
import { Appearance } from './appearance.ts';
import type { ScoredBox } from './boxes.ts';
import { type Cues, cuesOf, type Photo } from './cues.ts';
import { photoEvidence } from './photo-evidence.ts';
import { type Frame, type Plane, Sums } from './plane.ts';
import type { Evidence } from './posterior.ts';
import type { FacadePrior } from './prior.ts';
import { type ScanEvidence, scanEvidence, votesOf } from './scan-evidence.ts';

/** A wall's photo, its scan or both, on one frame. */
export class Observations {
  readonly cues?: Cues;
  readonly votes?: Plane;
  #appearance?: Appearance;

  constructor(frame: Frame, photo?: Photo, scan?: ScanEvidence) {
    this.cues = photo && cuesOf(photo, frame);
    this.votes = scan && votesOf(scan, frame);
  }

  /** The share of the frame's height that the building fills, judged by its taller columns. */
  get builtShare(): number {
    if (!this.cues) return 1;
    const sums = new Sums(this.cues.shown);
    return (
      quantile(
        Array.from({ length: sums.width }, (_, x) => sums.mean(x, 0, x + 1, sums.height)),
        0.75,
      ) || 1
    );
  }

  /** The planes in which floors repeat. */
  get patterns(): Plane[] {
    const { cues, votes } = this;
    return [...(cues ? [cues.belief, cues.bars, cues.level, cues.light] : []), ...(votes ? [votes] : [])];
  }

  /** With the windows of an earlier parse, the photo is judged by what those look like. */
  evidence(prior: FacadePrior, windows: ScoredBox[] = []): Evidence {
    const { cues, votes } = this;
    const sources = votes ? [scanEvidence(votes, prior)] : [];
    if (cues) {
      this.#appearance ??= new Appearance(cues);
      sources.push(photoEvidence(cues, windows.length ? this.#appearance.beliefFrom(windows) : cues.belief, prior));
    }
    return sources.reduce(combine);
  }
}

/** Two instruments err independently, so their scores add up. */
function combine(a: Evidence, b: Evidence): Evidence {
  return {
    frame: a.frame,
    score: (left, top, right, bottom) => a.score(left, top, right, bottom) + b.score(left, top, right, bottom),
    doorway: (left, top, right) => a.doorway(left, top, right) + b.doorway(left, top, right),
    profile(axis, across) {
      const other = b.profile(axis, across);
      return a.profile(axis, across).map((value, i) => value + other[i]);
    },
  };
}
