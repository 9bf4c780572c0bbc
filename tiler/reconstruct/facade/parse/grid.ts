import type { Span } from './boxes.ts';
import { solveChain } from './chain.ts';
import type { Derivation } from './derivation.ts';
import { areCrowded, stepCost } from './description.ts';
import type { Posterior } from './posterior.ts';
import { lengthCost } from './prior.ts';
import { peaksOf } from './profile.ts';

/** A span with what its cells add to the likelihood's logarithm. */
export interface Candidate extends Span {
  gain: number;
}

const MOST_LABELS = 160;
/** The least and greatest size of a window, in usual sizes. */
const SIZES = { x: [0.45, 2.4], y: [0.4, 1.8] };

/** Floors and bays as two chains, each solved exactly given the other, starting from the rows of detected windows. */
export function solveGrid(posterior: Posterior, rows: Span[]): Derivation {
  const floors = solveAxis(posterior, 'y', solveAxis(posterior, 'x', rows));
  return { bays: solveAxis(posterior, 'x', floors), floors };
}

/** The best bays ('x') for given floors, or the best floors ('y') for given bays. */
export function solveAxis(posterior: Posterior, axis: 'x' | 'y', across: Span[]): Span[] {
  const { prior } = posterior;
  const [sizes, pitches] = axis === 'x' ? [prior.windowWidth, prior.bayWidth] : [prior.windowHeight, prior.floorHeight];
  const first = (label: Span): number => stepCost(undefined, label, sizes, pitches);
  // Far apart, two spans are as good as the starts of two chains, which spares most of the logarithms.
  const restart = lengthCost(2.5 * pitches.median, pitches) - Math.log(pitches.median);
  return solveChain({
    labels: candidatesOf(posterior, axis, across),
    single: (label) => first(label) - label.gain,
    pair(before, after) {
      if (before.to === after.from || (axis === 'y' && areCrowded(before, after, prior))) return Infinity;
      if (after.from - before.from > 2.5 * pitches.median) return restart;
      return stepCost(before, after, sizes, pitches) - first(after);
    },
  }).map(({ from, to }) => ({ from, to }));
}

/** The promising spans between two peaks of the contour profile. */
export function candidatesOf(posterior: Posterior, axis: 'x' | 'y', across: Span[]): Candidate[] {
  const { windowWidth, windowHeight } = posterior.prior;
  const [least, most] = SIZES[axis].map((share) => share * (axis === 'x' ? windowWidth : windowHeight).median);
  const peaks = peaksOf(posterior.evidence.profile(axis, across));
  const candidates: Candidate[] = [];
  for (const from of peaks) {
    const ends = peaks.filter((to) => to - from >= least && to - from <= most);
    const spans = ends.map((to) => {
      const span = { from, to, gain: 0 };
      for (const other of across) span.gain += axis === 'x' ? posterior.cell(span, other) : posterior.cell(other, span);
      return span;
    });
    candidates.push(...best(spans, 3).filter(({ gain }) => gain > 0));
  }
  return best(candidates, MOST_LABELS);
}

function best(candidates: Candidate[], count: number): Candidate[] {
  return candidates.sort((a, b) => b.gain - a.gain).slice(0, count);
}
