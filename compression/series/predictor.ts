/** How to predict one component of a block. */
export interface Recipe {
  /** The length of a season in samples; 1 where there is none. */
  period: number;
  /** For each of the predictor's features, in sixteenths. */
  weights: number[];
}

export const FEATURES = 5;
export const WEIGHT_UNIT = 16;
export const MAX_PERIOD = 2048;

/** How many seasons the running means remember. */
const MEMORY = 10;

// For each phase of the season. They are shared, because a city has millions of short blocks.
const means = new Float64Array(MAX_PERIOD);
const lastLevels = new Float64Array(MAX_PERIOD);
const meanErrors = new Float64Array(MAX_PERIOD);

/**
 * Predicts each level, and the size of its own error, from the levels before it. Levels count from the block's lowest.
 * Only one predictor can run at a time.
 */
export class Predictor {
  /** What the prediction adds to the last level, each times its weight. */
  readonly features = new Float64Array(FEATURES);
  /** The predicted level. */
  level = 0;
  /** 1 if the prediction was rounded down, otherwise -1: the side on which an error is likelier. */
  side = 1;
  /** The expected size of the error. */
  size = 0.5;
  situation = 0;

  private readonly period: number;
  private readonly weights: Float64Array;
  private phase = 0;
  private season = 0;
  private rate = 1;
  private last = 0.5;
  private slope = 0.5;
  /** The mean, and the level a season ago, at the phase of the last level. */
  private lastMean = 0.5;
  private lastEcho = 0.5;
  private error = 0.5;
  private recentError = 0.5;

  constructor({ period, weights }: Recipe, first: number) {
    this.period = period;
    this.weights = new Float64Array(FEATURES);
    for (let i = 0; i < FEATURES; i++) this.weights[i] = weights[i] / WEIGHT_UNIT;
    this.last = first;
    this.lastMean = first;
    this.lastEcho = first;
    this.slope = 0;
  }

  predict(): void {
    const { phase, last, lastMean, features, weights } = this;
    if (this.season === 0) {
      means[phase] = last;
      lastLevels[phase] = last;
      meanErrors[phase] = this.recentError;
      this.lastMean = last;
      this.lastEcho = last;
    }
    const mean = means[phase];
    const usualStep = mean - this.lastMean;
    features[0] = this.slope;
    features[1] = usualStep;
    features[2] = mean - last;
    features[3] = lastLevels[phase] - this.lastEcho;
    // A cloudy day has the shape of a clear one, at a smaller scale.
    features[4] = usualStep * Math.min((last + 1) / (lastMean + 1), 2);
    const exact = Math.max(
      0,
      last +
        weights[0] * features[0] +
        weights[1] * features[1] +
        weights[2] * features[2] +
        weights[3] * features[3] +
        weights[4] * features[4],
    );
    const level = Math.floor(exact + 0.5);
    const isBelow = +(level <= exact);
    this.level = level;
    this.side = 2 * isBelow - 1;
    const usualError = meanErrors[phase];
    this.size = Math.min(0.5 * usualError + 0.25 * (this.error + this.recentError), 4 * usualError + this.error / 8);
    this.situation = level === 0 ? 4 + +(last > 0) : 2 * +(last > mean) + isBelow;
  }

  update(level: number): void {
    const { phase, rate } = this;
    const error = Math.abs(level - this.level);
    this.lastMean = this.season === 0 ? level : means[phase];
    this.lastEcho = this.season === 0 ? level : lastLevels[phase];
    means[phase] += (level - means[phase]) * rate;
    meanErrors[phase] += (error - meanErrors[phase]) * rate * 0.75;
    lastLevels[phase] = level;
    this.error = error;
    this.recentError += (error - this.recentError) / 8;
    this.slope = level - this.last;
    this.last = level;
    if (++this.phase < this.period) return;
    this.phase = 0;
    this.rate = 1 / Math.min(++this.season + 1, MEMORY);
  }

  /** Passes a sample that has no level, keeping the season's phase. */
  skip(): void {
    if (this.season === 0) {
      this.update(this.last);
    } else if (++this.phase === this.period) this.phase = 0;
  }
}
