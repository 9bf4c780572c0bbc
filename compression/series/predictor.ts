// Predicts each level, and the size of its own error, from the levels before it and from earlier seasons.
// Writing, reading and training share one loop, so that they cannot disagree, and its state stays in registers.
import { RangeDecoder, type RangeEncoder } from './range-coder.ts';
import { ResidualModel } from './residual-model.ts';
import { codeRun, expectedRun, REST } from './rest-run.ts';

export interface Recipe {
  /** The length of a season in samples; 1 where there is none. */
  period: number;
  /** For each feature, in sixteenths. */
  weights: number[];
}

/** One component of a block. Levels count from the lowest. */
export interface Track {
  levels: Float64Array;
  isLiteral: Uint8Array;
}

export const FEATURES = 5;
export const WEIGHT_UNIT = 16;
export const MAX_PERIOD = 2048;

/** How many seasons the running means remember. */
const MEMORY = 10;
const AT_REST = 6;
/** Keeps what decays from becoming subnormal, which is slow. */
const TINY = 1e-30;

// For each phase of the season. They are shared, because a city has millions of short blocks.
const sharedMeans = new Float64Array(MAX_PERIOD);
const sharedEchoes = new Float64Array(MAX_PERIOD);
const sharedMeanErrors = new Float64Array(MAX_PERIOD);
const sharedModel = new ResidualModel();

/**
 * Writes the levels to an encoder, or fills them from a decoder; the first must be in place. Given a table instead, it
 * fills a row for each sample with the features and the error, scaled by how much they matter.
 */
export function predict(target: RangeEncoder | RangeDecoder | Float64Array, recipe: Recipe, track: Track): void {
  const { levels, isLiteral } = track;
  const isReading = target instanceof RangeDecoder;
  const isTraining = target instanceof Float64Array;
  // Inside a loop, the engine checks a module's arrays at every use, and local ones only once.
  const means = sharedMeans;
  const echoes = sharedEchoes;
  const meanErrors = sharedMeanErrors;
  const model = sharedModel.reset();
  const period = recipe.period | 0;
  const slopeWeight = recipe.weights[0] / WEIGHT_UNIT;
  const usualWeight = recipe.weights[1] / WEIGHT_UNIT;
  const pullWeight = recipe.weights[2] / WEIGHT_UNIT;
  const echoWeight = recipe.weights[3] / WEIGHT_UNIT;
  const scaledWeight = recipe.weights[4] / WEIGHT_UNIT;
  let last = levels[0];
  // The mean, and the level a season ago, at the phase of the last level.
  let lastMean = last;
  let lastEcho = last;
  let slope = 0;
  let error = 0.5;
  let recentError = 0.5;

  for (let start = 1, season = 1; start < levels.length; start += period, season++) {
    const rate = 1 / Math.min(season, MEMORY);
    for (let i = start, phase = 0; phase < period && i < levels.length; i++, phase++) {
      if (season === 1) {
        means[phase] = echoes[phase] = lastMean = lastEcho = last;
        meanErrors[phase] = recentError;
      }
      let guess = 0;
      if (last === 0 && means[phase] < REST && season > 1 && period > 1) {
        const expected = expectedRun(means, phase, Math.min(period - phase, levels.length - i));
        const run = codeRun(target, model, levels, i, expected);
        for (const end = i + run; i < end; i++, phase++) {
          lastMean = means[phase];
          lastEcho = echoes[phase];
          levels[i] = echoes[phase] = slope = error = 0;
          recentError += TINY - recentError / 8;
          means[phase] += TINY - lastMean * rate;
          meanErrors[phase] += TINY - meanErrors[phase] * (0.75 * rate);
        }
        if (phase === period || i === levels.length) break;
        // Only a level above zero ends a run early.
        if (run < expected) guess = 1;
      }
      if (isLiteral[i]) continue;
      const mean = means[phase];
      const usualError = meanErrors[phase];
      let side = 1;
      let size = 0;
      let situation = AT_REST;
      if (last > 0 || mean >= REST) {
        const usualStep = mean - lastMean;
        const echoStep = echoes[phase] - lastEcho;
        // A cloudy day has the shape of a clear one, at a smaller scale.
        const scale = (last + 1) * (1 / (lastMean + 1));
        const scaledStep = scale > 2 ? 2 * usualStep : scale * usualStep;
        const seasonal = usualWeight * usualStep + echoWeight * echoStep + 0.5;
        const exact = last + seasonal + (slopeWeight * slope + pullWeight * (mean - last)) + scaledWeight * scaledStep;
        if (exact >= 1) guess = Math.floor(exact);
        // Errors are likelier on the side that rounding left, so that side gets the same sign each time.
        const isRoundedDown = +(exact - guess >= 0.5) | 0;
        side = 2 * isRoundedDown - 1;
        size = 0.5 * usualError + 0.25 * (error + recentError);
        situation = exact < 1 ? 4 | +(last > 0) : (+(last > mean) << 1) | isRoundedDown;
        if (isTraining) {
          const row = i * (FEATURES + 1);
          const weight = 1 / Math.sqrt(size + 0.5);
          target[row] = slope * weight;
          target[row + 1] = usualStep * weight;
          target[row + 2] = (mean - last) * weight;
          target[row + 3] = echoStep * weight;
          target[row + 4] = scaledStep * weight;
          target[row + 5] = (levels[i] - guess) * weight;
        }
      }
      const level = isReading ? guess - model.read(target, size, situation) * side : levels[i];
      if (isReading) levels[i] = level;
      else if (!isTraining) model.write(target, (guess - level) * side, size, situation);

      slope = level - last;
      last = level;
      lastMean = mean;
      lastEcho = echoes[phase];
      error = Math.abs(level - guess);
      echoes[phase] = level;
      recentError += (error - recentError) / 8 + TINY;
      means[phase] = mean + (level - mean) * rate + TINY;
      meanErrors[phase] = usualError + (error - usualError) * (0.75 * rate) + TINY;
    }
  }
}
