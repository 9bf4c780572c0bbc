import { areaOf, type ScoredBox } from './boxes.ts';
import type { Cues } from './cues.ts';
import { average, type Frame } from './plane.ts';
import { clamp, mean, sum } from './statistics.ts';

/** For each sign of a facade, the values at which it gives no confidence and full confidence. */
const SIGNS = {
  /** The windows' mean score. */
  clarity: [0.5, 2.5],
  /** Their total score: one or two faint boxes turn up in any picture. */
  weight: [5, 35],
  /** The share of the picture that they cover. */
  cover: [0, 0.03],
  /** Straight contours, against those and the texture that has no direction. */
  straightness: [0.25, 0.45],
} as const;

/** From 0 to 1. A picture must show every sign of a facade, so the weakest decides. */
export function confidenceOf(windows: ScoredBox[], frame: Frame, cues?: Cues): number {
  const scores = windows.map(({ score }) => Math.max(score, 0));
  const straight = cues && average(cues.upright) + average(cues.level);
  const signs = {
    clarity: mean(scores),
    weight: sum(scores),
    cover: sum(windows.map(areaOf)) / (frame.width * frame.height),
    straightness: straight ? straight / (straight + average(cues.railing)) : 1,
  };
  const names = Object.keys(SIGNS) as (keyof typeof SIGNS)[];
  return Math.min(...names.map((name) => clamp((signs[name] - SIGNS[name][0]) / (SIGNS[name][1] - SIGNS[name][0]), 0, 1)));
}
