import type { Span } from './boxes.ts';

/**
 * What the search varies, in pixels: a derivation of this grammar.
 *
 *     Facade → Bays Floor*
 *     Bays   → repetition(Bay) | symmetry(Bay*) | list(Bay*)
 *     Floor  → Cell* on the facade's bays | Bays Cell* on bays of its own
 *     Cell   → window | wall
 *
 * The rules for `Bays` and `Cell` are not stored. The posterior sums over them exactly, which spares the search their
 * moves, and the likeliest are chosen when the tree is written.
 */
export interface Derivation {
  /** Where windows lie from left to right. */
  bays: Span[];
  /** Where windows lie from top to bottom. */
  floors: Floor[];
}

export interface Floor extends Span {
  bays?: Span[];
}

export function sameSpans(a: Span[], b: Span[]): boolean {
  return a.length === b.length && a.every(({ from, to }, i) => from === b[i].from && to === b[i].to);
}

/** Whether the spans lie in order between 0 and `extent`, with wall between them. */
export function fitsIn(spans: Span[], extent: number): boolean {
  return spans.every(({ from, to }, i) => from > (i ? spans[i - 1].to : -1) && to > from && to <= extent);
}
