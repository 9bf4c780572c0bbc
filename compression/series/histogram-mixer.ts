// A meter's next reading is not the last one plus noise: it rests at a base load, jumps, and falls back. So this model
// learns where levels lie, in four histograms that each know one circumstance, and mixes them by their recent success.
import { BINNINGS, type Bins, MAX_LEVELS } from './bins.ts';
import { expectSound } from './errors.ts';
import { type RangeDecoder, RangeEncoder } from './range-coder.ts';

export const MAX_MIXED_PERIOD = 336;

export interface Mixture {
  bins: Bins;
  period: number;
  /** The highest level; the lowest is 0. */
  top: number;
}

const PARTS_OF_SEASON = 6;
/** Means count from half a level. At a phase whose mean is below this, one flag says that the level is still 0. */
const REST = 0.55;
const MEAN_RATE = 1 / 10;
const MIX_RATE = 1 / 24;
/** Histograms forget by giving each new sample this much more weight than the last. */
const QUICK = 1.16;
const SLOW = 1.012;
/** How many samples the prior is worth. */
const QUICK_PRIOR = 2;
const SLOW_PRIOR = 16;
const MAX_WEIGHT = 1e60;
/** However unlikely a bin is, it gets enough slots to share among its levels. */
const BIN_SLOTS = MAX_LEVELS;

// A row is a histogram's total, the weight of its next sample, and its bins. Shared, since blocks are many and short.
const MAX_BINS = Math.max(...BINNINGS.map((bins) => bins.count));
const HEAD = 2;
const sharedRows = new Float64Array((1 + MAX_MIXED_PERIOD + MAX_BINS * (1 + PARTS_OF_SEASON)) * (HEAD + MAX_BINS));
const sharedMeans = new Float64Array(MAX_MIXED_PERIOD);

/** Writes `levels` or fills them, as the coder is one that writes or reads. The first level must be in place. */
export function codeMixed(
  coder: RangeEncoder | RangeDecoder,
  mixture: Mixture,
  levels: Uint8Array,
  skip: Uint8Array,
): void {
  const { bins } = mixture;
  // `| 0` tells the engine that an index is a small integer.
  const period = mixture.period | 0;
  const top = mixture.top | 0;
  const { of: binOf, starts } = bins;
  const isWriting = coder instanceof RangeEncoder;
  // Inside a loop, the engine checks a module's arrays at every use, and local ones only once.
  const rows = sharedRows;
  const means = sharedMeans;
  const count = binOf[top] + 1;
  const width = HEAD + count;
  const partsPerPhase = PARTS_OF_SEASON / period;
  rows.fill(0, 0, (1 + period + count * (1 + PARTS_OF_SEASON)) * width);
  let last = levels[0];
  let lastMean = last + 0.5;
  means.fill(lastMean, 0, period);
  let restChance = 0.75;
  let restsSeen = 2;
  let recentShare = 0.1;
  let seasonalShare = 0.1;
  let guessedShare = 0.4;
  let followingShare = 0.4;

  for (let i = 1, phase = 0; i < levels.length; i++, phase = phase + 1 === period ? 0 : phase + 1) {
    if (skip[i]) continue;
    const mean = means[phase];
    if (last === 0 && mean < REST) {
      const slots = coder.range;
      const resting = ((restChance * (slots - 2)) | 0) + 1;
      const rests = isWriting ? levels[i] === 0 : coder.code < resting;
      coder.narrow(rests ? 0 : resting, rests ? resting : slots - resting);
      restChance += (+rests - restChance) / Math.min(++restsSeen, 256);
      if (rests) {
        lastMean = mean;
        means[phase] = mean + (0.5 - mean) * MEAN_RATE;
        continue;
      }
    }
    const lastBin = binOf[last];
    const guess = (last * ((0.6 * mean) / (lastMean + 0.5)) + (0.3 * mean + 0.5)) | 0;
    const guessedBin = binOf[Math.min(guess, top)];
    // The last few samples; this phase of the last few seasons; what followed this guess; and this level at this hour.
    const recent = 0;
    const seasonal = (1 + phase) * width;
    const guessed = (1 + period + guessedBin) * width;
    const following = (1 + period + count + lastBin * PARTS_OF_SEASON + ((phase * partsPerPhase) | 0)) * width;
    if (rows[recent] === 0) seed(rows, recent, bins, count, lastBin, QUICK_PRIOR);
    if (rows[seasonal] === 0) seed(rows, seasonal, bins, count, lastBin, QUICK_PRIOR);
    if (rows[guessed] === 0) seed(rows, guessed, bins, count, guessedBin, SLOW_PRIOR);
    if (rows[following] === 0) seed(rows, following, bins, count, lastBin, SLOW_PRIOR);
    const slots = coder.range - BIN_SLOTS * count;
    const recentScale = (recentShare / rows[recent]) * slots;
    const seasonalScale = (seasonalShare / rows[seasonal]) * slots;
    const guessedScale = (guessedShare / rows[guessed]) * slots;
    const followingScale = (followingShare / rows[following]) * slots;

    // Walk up the bins to the one that is being written, or that holds the code.
    const wanted = HEAD + (isWriting ? binOf[levels[i]] : count - 1);
    const limit = (isWriting ? coder.range : coder.code) + 1;
    let at = HEAD - 1;
    let below = 0.5;
    let upTo = 0.5;
    do {
      at = (at + 1) | 0;
      below = upTo;
      upTo +=
        recentScale * rows[at] +
        seasonalScale * rows[(seasonal + at) | 0] +
        (guessedScale * rows[(guessed + at) | 0] + followingScale * rows[(following + at) | 0]) +
        (BIN_SLOTS - 0.5);
    } while (upTo < limit && at < wanted);
    const bin = at - HEAD;
    const start = below | 0;
    const size = (upTo | 0) - start;
    const first = starts[bin];
    const span = starts[bin + 1] - first;
    // The levels of a bin share its slots equally.
    if (isWriting) {
      last = levels[i];
      const slot = (size / span) | 0;
      coder.narrow(start + (last - first) * slot, slot);
    } else {
      const slot = span > 1 ? (size / span) | 0 : size;
      const offset = span > 1 ? ((coder.code - start) / slot) | 0 : 0;
      last = first + offset;
      if (upTo < limit || offset >= span || last > top) expectSound(false, 'a code is out of range');
      coder.narrow(start + Math.imul(offset, slot), slot);
      levels[i] = last;
    }

    // Every fourth sample, each share moves towards its part in the chance of what came. They still add up to 1.
    if ((i & 3) === 0) {
      const recentPart = recentScale * rows[recent + at];
      const seasonalPart = seasonalScale * rows[seasonal + at];
      const guessedPart = guessedScale * rows[guessed + at];
      const followingPart = followingScale * rows[following + at];
      const credit = (MIX_RATE * 0.98) / (recentPart + seasonalPart + guessedPart + followingPart);
      recentShare = recentShare * (1 - MIX_RATE) + credit * recentPart + MIX_RATE * 0.005;
      seasonalShare = seasonalShare * (1 - MIX_RATE) + credit * seasonalPart + MIX_RATE * 0.005;
      guessedShare = guessedShare * (1 - MIX_RATE) + credit * guessedPart + MIX_RATE * 0.005;
      followingShare = followingShare * (1 - MIX_RATE) + credit * followingPart + MIX_RATE * 0.005;
    }
    learn(rows, recent, at, QUICK, width);
    learn(rows, seasonal, at, QUICK, width);
    learn(rows, guessed, at, SLOW, width);
    learn(rows, following, at, SLOW, width);
    lastMean = mean;
    means[phase] = mean + (last + 0.5 - mean) * (i <= 2 * period ? 0.5 : MEAN_RATE);
  }
}

function seed(
  rows: Float64Array,
  row: number,
  { priors, count: stride }: Bins,
  count: number,
  around: number,
  samples: number,
): void {
  let total = 0;
  for (let bin = 0; bin < count; bin++) {
    rows[row + HEAD + bin] = priors[around * stride + bin];
    total += priors[around * stride + bin];
  }
  rows[row] = total;
  rows[row + 1] = total / samples;
}

function learn(rows: Float64Array, row: number, at: number, growth: number, width: number): void {
  const weight = rows[row + 1];
  rows[row] += weight;
  rows[row + at] += weight;
  rows[row + 1] = weight * growth;
  if (weight > MAX_WEIGHT) shrink(rows, row, width);
}

/** Keeps the weights from overflowing, and the unused bins from vanishing. */
function shrink(rows: Float64Array, row: number, width: number): void {
  for (let i = row; i < row + width; i++) rows[i] = rows[i] / MAX_WEIGHT + 1e-30;
}
