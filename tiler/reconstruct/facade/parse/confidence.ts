import { clamp, mean } from '../statistics.ts';
import { areaOf, type Box, heightOf, type ScoredBox, widthOf } from './boxes.ts';
import type { Cues } from './cues.ts';
import { type Frame, type Plane, Sums } from './plane.ts';
import { sum } from './totals.ts';

/** For each sign of a facade, the values at which it gives no confidence and full confidence. */
const SIGNS = {
  /** The windows' mean score. */
  clarity: [4, 9],
  /** Their total score: one or two faint boxes turn up in any picture. */
  weight: [10, 60],
  /** The share of the picture that they cover. */
  cover: [0, 0.03],
  /** How much they look like one another, which the letters of a text do not. */
  likeness: [0.1, 0.35],
} as const;

/** Windows are compared as so many cells a side. */
const PATTERN = 8;

/** The score of a window, and the likeness, at which a parse is seldom right and at which it is seldom wrong. */
const QUALITY = { score: [8, 26], likeness: [0.3, 0.75] } as const;

/**
 * From 0 to 1. A picture must show every sign of a facade, so the weakest decides. The upper half is earned by windows
 * that are plain and alike.
 */
export function confidenceOf(windows: ScoredBox[], frame: Frame, cues?: Cues): number {
  const scores = windows.map(({ score }) => Math.max(score, 0));
  const signs = {
    clarity: mean(scores),
    weight: sum(scores),
    cover: sum(windows.map(areaOf)) / (frame.width * frame.height),
    likeness: cues ? likenessOf(windows, cues.light) : 1,
  };
  const names = Object.keys(SIGNS) as (keyof typeof SIGNS)[];
  const plainness = mean(scores.map((score) => shareOf(score, QUALITY.score)));
  const quality = mean([plainness, shareOf(signs.likeness, QUALITY.likeness)]);
  return Math.min(...names.map((name) => shareOf(signs[name], SIGNS[name])), (1 + quality) / 2);
}

function shareOf(value: number, [none, full]: readonly [number, number]): number {
  return clamp((value - none) / (full - none), 0, 1);
}

/** The mean correlation of each window's pattern, with a rim of wall, to that of the next window. */
function likenessOf(windows: Box[], light: Plane): number {
  const sums = new Sums(light);
  const patterns = windows.map((box) => {
    const x = (i: number): number => Math.round(box.left + ((i - 1) * widthOf(box)) / (PATTERN - 2));
    const y = (i: number): number => Math.round(box.top + ((i - 1) * heightOf(box)) / (PATTERN - 2));
    const cells = Array.from({ length: PATTERN ** 2 }, (_, i) => {
      const [column, row] = [i % PATTERN, Math.floor(i / PATTERN)];
      return sums.mean(x(column), y(row), x(column + 1), y(row + 1));
    });
    const level = mean(cells);
    const norm = Math.hypot(...cells.map((cell) => cell - level)) || 1;
    return cells.map((cell) => (cell - level) / norm);
  });
  return mean(patterns.slice(1).map((pattern, i) => sum(pattern.map((cell, k) => cell * patterns[i][k]))));
}
