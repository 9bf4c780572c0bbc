import type { BoxScore, ScoredBox, Span } from './boxes.ts';
import { type Derivation, fitsIn } from './derivation.ts';
import { descriptionLength } from './description.ts';
import type { Frame } from './plane.ts';
import type { FacadePrior } from './prior.ts';
import { logSum } from './totals.ts';

/** What is known of a wall before it is parsed. */
export interface Evidence {
  frame: Frame;
  score: BoxScore;
  /** The same for a box that stands on the ground, as doors and shops do. */
  doorway(left: number, top: number, right: number): number;
  /** For each place on an axis, how much contour crosses it there within the given floors or bays. */
  profile(axis: 'x' | 'y', across: Span[]): number[];
}

/** Weighs derivations by the evidence and by a prior whose lengths are in pixels. */
export class Posterior {
  readonly evidence: Evidence;
  readonly prior: FacadePrior;
  readonly #window: number;
  readonly #wall: number;

  constructor(evidence: Evidence, prior: FacadePrior) {
    this.evidence = evidence;
    this.prior = prior;
    this.#window = Math.log(prior.filled);
    this.#wall = Math.log(1 - prior.filled);
  }

  /** The logarithm of the derivation's probability, up to a constant. */
  of(derivation: Derivation): number {
    const { bays, floors } = derivation;
    const { width, height } = this.evidence.frame;
    if (!fitsIn(bays, width) || !fitsIn(floors, height)) return -Infinity;
    let likelihood = 0;
    for (const floor of floors) {
      if (floor.bays && !fitsIn(floor.bays, width)) return -Infinity;
      for (const bay of floor.bays ?? bays) likelihood += this.cell(bay, floor);
    }
    return likelihood - descriptionLength(derivation, this.prior);
  }

  /** What a cell adds to the likelihood's logarithm, be it window or wall. A hidden cell adds nothing. */
  cell(bay: Span, floor: Span): number {
    return logSum(this.#window + this.evidence.score(bay.from, floor.from, bay.to, floor.to), this.#wall);
  }

  /** For each floor that has any, its cells that are more likely window than wall. */
  windowsOf({ bays, floors }: Derivation): ScoredBox[][] {
    return floors
      .map(({ from: top, to: bottom, bays: own }) =>
        (own ?? bays)
          .map(({ from: left, to: right }) => ({
            left,
            top,
            right,
            bottom,
            score: this.evidence.score(left, top, right, bottom),
          }))
          .filter(({ score }) => this.#window + score > this.#wall),
      )
      .filter((windows) => windows.length);
  }
}
