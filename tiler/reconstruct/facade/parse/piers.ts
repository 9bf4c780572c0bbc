import { mean } from '../statistics.ts';
import { type Box, type ScoredBox, type Span, widthOf } from './boxes.ts';
import type { Cues } from './cues.ts';
import { Sums } from './plane.ts';
import type { FacadePrior } from './prior.ts';

/** In windows' usual widths: the narrowest pier and window of a pair, and how far beside it the wall is sampled. */
const [NARROWEST_PIER, NARROWEST_WINDOW, MARGIN] = [0.14, 0.4, 0.2];
/** By this share of a pair's width its windows may differ. */
const UNEVENNESS = 0.12;
/** A pier has at most these shares of its windows' unlikeness to the wall, and of the contour along their top. */
const PIER = { unlikeness: 0.5, lintel: 0.6 };
/** What a difference in each cue of colour counts for. */
const COLOUR = { light: 1, blue: 3, green: 6 };

/**
 * Parts the boxes that hold a pair of narrow windows. Unlike a mullion, a pier has the wall's colour and runs on into
 * the wall above. The boxes of a bay are judged together. The prior's lengths are in pixels.
 */
export function partedAtPiers(floors: ScoredBox[][], cues: Cues, { windowWidth }: FacadePrior): ScoredBox[][] {
  const colours = (['light', 'blue', 'green'] as const).map((cue) => ({
    sums: new Sums(cues[cue]),
    weight: COLOUR[cue],
  }));
  const level = new Sums(cues.level);
  const margin = Math.ceil(MARGIN * windowWidth.median);

  const pierOf = (box: Box): Span | undefined => {
    const { left, right } = box;
    const bay = floors.flat().filter((other) => Math.abs(other.left - left) + Math.abs(other.right - right) <= 2);
    const colourOf = (from: number, to: number): number[] =>
      colours.map(({ sums, weight }) => weight * mean(bay.map(({ top, bottom }) => sums.mean(from, top, to, bottom))));
    const [before, after] = [colourOf(left - margin - 1, left - 1), colourOf(right + 1, right + margin + 1)];
    const columns = Array.from({ length: right - left }, (_, i) => left + i);
    const unlikeness = columns.map((x) =>
      Math.hypot(...colourOf(x, x + 1).map((value, i) => value - (before[i] + after[i]) / 2)),
    );
    const lintel = columns.map((x) => mean(bay.map(({ top }) => level.mean(x, top - 1, x + 1, top + 2))));
    return placesForPier(right - left, windowWidth.median)
      .filter((pier) => dipOf(unlikeness, pier) < PIER.unlikeness && dipOf(lintel, pier) < PIER.lintel)
      .sort((a, b) => dipOf(unlikeness, a) - dipOf(unlikeness, b))[0];
  };

  return floors.map((floor) =>
    floor.flatMap((box) => {
      const pier = widthOf(box) >= windowWidth.median && pierOf(box);
      if (!pier) return box;
      return [
        { ...box, right: box.left + pier.from },
        { ...box, left: box.left + pier.to },
      ];
    }),
  );
}

/** Spans about the middle of a box, from its left side. */
function placesForPier(width: number, usualWidth: number): Span[] {
  const window = Math.ceil(Math.max(NARROWEST_WINDOW * usualWidth, 0.3 * width));
  const pier = Math.max(Math.round(NARROWEST_PIER * usualWidth), 2);
  const places: Span[] = [];
  for (let from = window; from < width / 2; from++) {
    for (let to = from + pier; to <= width - window; to++) {
      if (Math.abs(from + to - width) <= UNEVENNESS * width) places.push({ from, to });
    }
  }
  return places;
}

/** A profile's mean within a span, as a share of that on its lower side. */
function dipOf(profile: number[], { from, to }: Span): number {
  return mean(profile.slice(from, to)) / Math.min(mean(profile.slice(0, from)), mean(profile.slice(to)));
}
