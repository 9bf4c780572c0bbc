import { type Box, sharedArea } from '../../../../tiler/reconstruct/facade/box.ts';

export const overlapOf = (a: Box, b: Box) =>
  sharedArea(a, b) / (a.width * a.height + b.width * b.height - sharedArea(a, b));

/** How many true boxes have a found one of their own, at an overlap of one half. */
export function matches(truth: Box[], found: Box[], overlap = overlapOf) {
  const left = new Set(found);
  return truth.filter((box) => {
    const [nearest] = [...left].sort((a, b) => overlap(box, b) - overlap(box, a));
    return nearest && overlap(box, nearest) >= 0.5 && left.delete(nearest);
  }).length;
}

/** Adds up hits over many pictures. */
export class Tally {
  truth = 0;
  found = 0;
  hits = 0;

  add(truth: number, found: number, hits: number) {
    this.truth += truth;
    this.found += found;
    this.hits += hits;
  }

  get figures() {
    const share = (part: number, whole: number) => Number((part / whole).toFixed(3));
    const { truth, found, hits } = this;
    return { truth, recall: share(hits, truth), precision: share(hits, found), f1: share(2 * hits, truth + found) };
  }
}
