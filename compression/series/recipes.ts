// The encoder's search for good predictors. The decoder is told the result, so this may change freely.
import { FEATURES, MAX_PERIOD, predict, type Recipe, type Track, WEIGHT_UNIT } from './predictor.ts';

const DAY = 86_400_000;
const MAX_SEARCHED_PERIOD = 100;
const MAX_WEIGHT = 3 * WEIGHT_UNIT;
const REWEIGHTINGS = 3;

const HOLD: Recipe = { period: 1, weights: [0, 0, 0, 0, 0] };
const SEASONAL_WEIGHTS = [0, 3, 4, 0, 6];

/** A day and a week in samples, where they fit twice into the block. */
export function calendarPeriods(times: Float64Array): number[] {
  const intervals = [1, 2, 3].map((quarter) => (times.length * quarter) >> 2).map((i) => times[i] - times[i - 1]);
  const day = DAY / Math.min(...intervals);
  return [day, 7 * day]
    .map(Math.round)
    .filter((period) => period > 1 && period <= Math.min(MAX_PERIOD, times.length / 2));
}

/** How much a step differs from the step a period before it, on average; for period 0, from no step. */
function mismatch(levels: Float64Array, period: number): number {
  let sum = 0;
  for (let i = period + 1; i < levels.length; i++) {
    sum += Math.abs(levels[i] - levels[i - 1] - (period && levels[i - period] - levels[i - period - 1]));
  }
  return sum / (levels.length - period - 1);
}

/** A fair recipe at a glance. */
export function guessRecipe(times: Float64Array, levels: Float64Array): Recipe {
  // Steps without a season differ from each other by about 1.4 times their size, or more.
  const period = calendarPeriods(times).find((period) => mismatch(levels, period) < 1.35 * mismatch(levels, 0));
  return period ? { period, weights: SEASONAL_WEIGHTS } : HOLD;
}

/** The short period with which the levels repeat best, whatever the times say. */
export function suggestPeriod(levels: Float64Array): number {
  const start = levels.subarray(0, 20 * MAX_SEARCHED_PERIOD);
  let suggested = 1;
  for (let period = 2, least = Infinity; period <= Math.min(MAX_SEARCHED_PERIOD, start.length / 4); period++) {
    // Of a period and its multiples, the shortest learns soonest.
    const cost = mismatch(start, period) * (1 + period / 1000);
    if (cost < least) [suggested, least] = [period, cost];
  }
  return suggested;
}

/** Recipes worth trying: for the calendar's periods, for the one that the levels suggest, and for none. */
export function searchRecipes(times: Float64Array, track: Track): Recipe[] {
  const { levels } = track;
  const periods = new Set([1, suggestPeriod(levels), ...calendarPeriods(times)]);
  const fitted = [...periods].flatMap((period) => [{ period, weights: HOLD.weights }, ...fitWeights(period, track)]);
  return [guessRecipe(times, levels), ...fitted];
}

/** The least-squares weights, and those of least absolute error, which spikes sway less. */
function fitWeights(period: number, track: Track): Recipe[] {
  const rows = new Float64Array(track.levels.length * (FEATURES + 1));
  predict(rows, { period, weights: HOLD.weights }, track);
  const squares = solveWeighted(rows);
  let robust = squares;
  for (let round = 0; round < REWEIGHTINGS; round++) robust = solveWeighted(rows, robust);
  const quantise = (weight: number): number =>
    Math.max(-MAX_WEIGHT, Math.min(MAX_WEIGHT, Math.round(weight * WEIGHT_UNIT))) || 0;
  return [squares, robust].map((weights) => ({ period, weights: weights.map(quantise) }));
}

/** Least squares over rows of features and a target. A row counts the less, the worse the `earlier` weights fit it. */
function solveWeighted(rows: Float64Array, earlier?: number[]): number[] {
  const width = FEATURES + 1;
  const system = new Float64Array(FEATURES * width);
  for (let row = 0; row < rows.length; row += width) {
    let error = rows[row + FEATURES];
    for (let f = 0; earlier && f < FEATURES; f++) error -= earlier[f] * rows[row + f];
    const trust = earlier ? 1 / (Math.abs(error) + 0.2) : 1;
    for (let f = 0; f < FEATURES; f++) {
      const factor = trust * rows[row + f];
      if (factor === 0) continue;
      for (let g = 0; g < width; g++) system[f * width + g] += factor * rows[row + g];
    }
  }
  // A slight ridge makes the system positive definite, so Gauss-Jordan elimination needs no pivoting.
  for (let f = 0; f < FEATURES; f++) system[f * width + f] = system[f * width + f] * 1.001 + 1;
  for (let pivot = 0; pivot < FEATURES; pivot++) {
    for (let f = 0; f < FEATURES; f++) {
      const factor = f === pivot ? 0 : system[f * width + pivot] / system[pivot * width + pivot];
      for (let g = 0; g < width; g++) system[f * width + g] -= factor * system[pivot * width + g];
    }
  }
  return HOLD.weights.map((_, f) => system[f * width + FEATURES] / system[f * width + f]);
}
