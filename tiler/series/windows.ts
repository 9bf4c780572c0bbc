import { lastUpTo } from './sheet-format.ts';

/** Of a sheet's samples. Its ids and headers come on top. */
const SHEET_BYTES = 66_000;
/** The manifest lists the windows. */
const MAX_WINDOWS = 4096;
/** A sheet rounds twice as finely as the series, and its short columns compress less. */
const EXTRA_BYTES_A_SAMPLE = 0.2;

/** Cuts time into windows, so that no tile's sheet is much larger than the others need to be. */
export class WindowPlanner {
  /** The times at which a window may start. */
  readonly #starts: number[];
  /** For each mass tile, the bytes that it expects from each start to the next. */
  readonly #loads = new Map<string, Float32Array>();
  #buildings = 0;

  /** `times` is an ascending selection of all samples' times that begins with the first. */
  constructor(times: Float64Array) {
    const stride = Math.ceil(times.length / MAX_WINDOWS);
    this.#starts = [...new Set(times.filter((_, i) => i % stride === 0))];
  }

  /** A building of a tile, with the size of its coded samples. */
  add(tile: string, times: Float64Array, bytes: number): void {
    const load = this.#loads.get(tile) ?? new Float32Array(this.#starts.length);
    this.#loads.set(tile, load);
    this.#buildings++;
    const each = bytes / times.length + EXTRA_BYTES_A_SAMPLE;
    let slot = lastUpTo(this.#starts, times[0]);
    for (const time of times) {
      while (slot + 1 < this.#starts.length && this.#starts[slot + 1] <= time) slot++;
      load[slot] += each;
    }
  }

  /** `blocks` is the most that any tile has. */
  windows(blocks: number): number[] {
    const masses = [...this.#loads.values()];
    const share = Math.min(blocks / this.#buildings, 1);
    const ofBlocks = this.#starts.map((_, slot) => share * masses.reduce((sum, load) => sum + load[slot], 0));
    const loads = [...masses, ofBlocks];
    const filled = new Float64Array(loads.length);
    return this.#starts.filter((_, slot) => {
      const isStart = slot === 0 || loads.some((load, i) => filled[i] + load[slot] > SHEET_BYTES);
      if (isStart) filled.fill(0);
      for (const [i, load] of loads.entries()) filled[i] += load[slot];
      return isStart;
    });
  }
}
