/** Whole pixels along one axis, without `to`. */
export interface Span {
  from: number;
  to: number;
}

/** Whole pixels from the top left, without `right` and `bottom`. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface ScoredBox extends Box {
  score: number;
}

/** The log of how much likelier the data is if this box is an opening than if it is wall. */
export type BoxScore = (left: number, top: number, right: number, bottom: number) => number;

export const lengthOf = ({ from, to }: Span): number => to - from;
export const middleOf = ({ from, to }: Span): number => (from + to) / 2;
export const widthOf = ({ left, right }: Box): number => right - left;
export const heightOf = ({ top, bottom }: Box): number => bottom - top;
export const areaOf = (box: Box): number => widthOf(box) * heightOf(box);

export function sharedArea(a: Box, b: Box): number {
  const width = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const height = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return width > 0 && height > 0 ? width * height : 0;
}

/** The best boxes that do not overlap, best first. */
export function bestApart<T extends ScoredBox>(boxes: T[], most = Infinity): T[] {
  const kept: T[] = [];
  for (const box of [...boxes].sort((a, b) => b.score - a.score)) {
    if (kept.length >= most) break;
    if (!kept.some((other) => sharedArea(box, other))) kept.push(box);
  }
  return kept;
}
