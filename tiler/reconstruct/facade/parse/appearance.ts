import { type ScoredBox, widthOf } from './boxes.ts';
import type { Cues } from './cues.ts';
import { type Plane, planeOf } from './plane.ts';

/** The shares of the pixels at which each cue is cut into levels. */
const CUTS = [0.08, 0.25, 0.5, 0.75, 0.92];
const LEVELS = CUTS.length + 1;
/** How far around a window the wall is sampled, in its widths. */
const SURROUNDINGS = 0.6;

/** Learns from a photo's own parse what its windows look like, be they dark, white or shuttered. */
export class Appearance {
  readonly #cues: Cues;
  /** For each pixel, its bin in a joint histogram of colour and texture. */
  readonly #bins: Uint16Array;

  constructor(cues: Cues) {
    const channels = [cues.light, cues.blue, cues.green, cues.bars];
    this.#cues = cues;
    this.#bins = new Uint16Array(cues.light.values.length);
    for (const { values } of channels) {
      const breaks = quantiles(values);
      for (let i = 0; i < values.length; i++) {
        let level = 0;
        while (level < LEVELS - 1 && values[i] > breaks[level]) level++;
        this.#bins[i] = this.#bins[i] * LEVELS + level;
      }
    }
  }

  /** For each pixel, the belief that it looks like these windows rather than like the wall around them. */
  beliefFrom(windows: ScoredBox[]): Plane {
    const { belief } = this.#cues;
    const { width, height } = belief;
    const [inside, around] = [0, 1].map(() => new Float32Array(LEVELS ** 4));
    for (const box of windows) {
      const reach = Math.round(SURROUNDINGS * widthOf(box));
      const weight = Math.min(Math.max(box.score, 0), 4);
      for (let y = Math.max(box.top - reach, 0); y < Math.min(box.bottom + reach, height); y++) {
        for (let x = Math.max(box.left - reach, 0); x < Math.min(box.right + reach, width); x++) {
          const isInside = x >= box.left && x < box.right && y >= box.top && y < box.bottom;
          (isInside ? inside : around)[this.#bins[y * width + x]] += weight;
        }
      }
    }
    // The wall has about twice the pixels, and a bin that few have fallen in is more likely wall.
    const odds = inside.map((count, bin) => (2 * count + 3) / (2 * count + around[bin] + 10));
    return planeOf(belief, (i) => 0.3 * belief.values[i] + 0.5 * odds[this.#bins[i]]);
  }
}

function quantiles(values: Float32Array): number[] {
  const sorted = Float32Array.from({ length: Math.ceil(values.length / 31) }, (_, i) => values[i * 31]).sort();
  return CUTS.map((share) => sorted[Math.floor(share * sorted.length)]);
}
