/** Blocks get at most this many times as many samples as their buildings have on average. */
const MAX_SURPLUS = 4;

/**
 * Finds the times at which a window's blocks get a mean: whenever any building has a step, or at even intervals if the
 * buildings' clocks have too little in common.
 */
export class Frames {
  #all: Set<number> | undefined = new Set();
  #first = Infinity;
  #last = -Infinity;
  #longest = 0;
  #samples = 0;
  #columns = 0;

  add(times: Float64Array, columns: number): void {
    this.#first = Math.min(this.#first, times[0]);
    this.#last = Math.max(this.#last, times[times.length - 1]);
    this.#longest = Math.max(this.#longest, times.length);
    this.#samples += columns * times.length;
    this.#columns += columns;
    if (!this.#all) return;
    for (const time of times) this.#all.add(time);
    if (this.#all.size > 2 * MAX_SURPLUS * this.#longest + 64) this.#all = undefined;
  }

  times(): Float64Array {
    const usual = Math.ceil(this.#samples / this.#columns) || 0;
    if (this.#all && this.#all.size <= MAX_SURPLUS * usual) return Float64Array.from(this.#all).sort();
    const interval = Math.ceil((this.#last - this.#first) / (2 * usual));
    const length = Math.ceil((this.#last - this.#first) / interval) + 1;
    return Float64Array.from({ length }, (_, i) => Math.min(this.#first + i * interval, this.#last));
  }
}
