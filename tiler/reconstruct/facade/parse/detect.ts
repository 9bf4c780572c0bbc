import { mean } from '../statistics.ts';
import { bestApart, type ScoredBox } from './boxes.ts';
import type { Observations } from './observations.ts';
import type { Evidence } from './posterior.ts';
import { type FacadePrior, scalePrior } from './prior.ts';

const MOST_BOXES = 600;
/** A box that scores less than this is not worth refining. */
const HOPELESS = 0;
/** What a box must score to count as a window with no grammar to back it. */
const CONVINCING = 3;
/** A scale is judged by the mean score of so many of its best boxes: `plain` settles it, and another must be so much `better`. */
const SCALE_TEST = { boxes: 8, plain: 18, better: 1.5 };

/** Finds windows one by one, best first, knowing nothing of floors and bays. The prior's lengths are in pixels. */
export function detectWindows(evidence: Evidence, { windowWidth, windowHeight }: FacadePrior): ScoredBox[] {
  const { frame, score } = evidence;
  const stride = Math.ceil(windowWidth.median / 6);
  const height = Math.ceil(windowHeight.median);
  const seeds: ScoredBox[] = [];
  for (const width of [0.8, 1.2].map((share) => Math.ceil(share * windowWidth.median))) {
    for (let top = 0; top + height <= frame.height; top += stride) {
      for (let left = 0; left + width <= frame.width; left += stride) {
        const value = score(left, top, left + width, top + height);
        if (value > HOPELESS) seeds.push({ left, top, right: left + width, bottom: top + height, score: value });
      }
    }
  }
  const boxes = bestApart(seeds, MOST_BOXES).map((seed) => climb(evidence, seed, 2 * stride));
  return bestApart(boxes.filter((box) => box.score > CONVINCING));
}

/** Whether windows of half the prior's size are much plainer to see, as when floors take turns in their ornament. */
export function spansTwoFloors(observations: Observations, prior: FacadePrior): boolean {
  const clarityWith = (sizes: FacadePrior): number => {
    const best = detectWindows(observations.evidence(sizes), sizes).slice(0, SCALE_TEST.boxes);
    return mean(best.map(({ score }) => score));
  };
  const clarity = clarityWith(prior);
  if (clarity > SCALE_TEST.plain) return false;
  return clarityWith(scalePrior(prior, 0.5)) > Math.max(SCALE_TEST.better * clarity, SCALE_TEST.plain);
}

/** Moves each side in turn to its best place within reach. */
function climb({ frame, score }: Evidence, seed: ScoredBox, reach: number): ScoredBox {
  const sides = [seed.left, seed.top, seed.right, seed.bottom];
  let best = seed.score;
  for (const side of [0, 2, 1, 3, 0, 2, 1, 3]) {
    const start = sides[side];
    let place = start;
    for (sides[side] = start - reach; sides[side] <= start + reach; sides[side]++) {
      const [left, top, right, bottom] = sides;
      if (left < 0 || top < 0 || right > frame.width || bottom > frame.height || right <= left || bottom <= top)
        continue;
      const value = score(left, top, right, bottom);
      if (value > best) [best, place] = [value, sides[side]];
    }
    sides[side] = place;
  }
  return { left: sides[0], top: sides[1], right: sides[2], bottom: sides[3], score: best };
}

/** Sorts boxes, given best first, into rows from the top and from the left. The best of a row sets its height. */
export function inRows(boxes: ScoredBox[]): ScoredBox[][] {
  const rows: ScoredBox[][] = [];
  for (const box of boxes) {
    const touched = rows.filter(([{ top, bottom }]) => top <= box.bottom && bottom >= box.top);
    if (!touched.length) rows.push([box]);
    if (touched.length !== 1) continue;
    const [{ top, bottom }] = touched[0];
    const isLevel = box.top + box.bottom > 2 * top && box.top + box.bottom < 2 * bottom;
    const isApart = touched[0].every(({ left, right }) => right < box.left || left > box.right);
    if (isLevel && isApart) touched[0].push({ ...box, top, bottom });
  }
  return rows.sort(([a], [b]) => a.top - b.top).map((row) => row.sort((a, b) => a.left - b.left));
}
