import { type ScoredBox, widthOf } from './boxes.ts';
import type { Cues } from './cues.ts';
import { type Plane, planeOf } from './plane.ts';
import { T } from './tune.ts';

const LEVELS = 6;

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
      const reach = Math.round((T.ar ?? 0.6) * widthOf(box));
      const weight = Math.min(Math.max(box.score, 0), 4);
      for (let y = Math.max(box.top - reach, 0); y < Math.min(box.bottom + reach, height); y++) {
        for (let x = Math.max(box.left - reach, 0); x < Math.min(box.right + reach, width); x++) {
          const isInside = x >= box.left && x < box.right && y >= box.top && y < box.bottom;
          (isInside ? inside : around)[this.#bins[y * width + x]] += weight;
        }
      }
    }
    const { am = 0.5, ak = 2, as = 0.75 } = T;
    const odds = inside.map((count, bin) => (ak * count + 3) / (ak * count + around[bin] + 10));
    return planeOf(belief, (i) => (1 - am) * belief.values[i] + am * as * odds[this.#bins[i]]);
  }
}

function quantiles(values: Float32Array): number[] {
  const sorted = Float32Array.from({ length: Math.ceil(values.length / 31) }, (_, i) => values[i * 31]).sort();
  return [0.08, 0.25, 0.5, 0.75, 0.92].map((share) => sorted[Math.floor(share * sorted.length)]);
}
