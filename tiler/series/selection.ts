const SIZE = 32_768;

/** A fair choice from a stream of numbers, in bounded memory, and the same for the same stream. */
export class Selection {
  least = Infinity;
  most = -Infinity;
  readonly #kept = new Float64Array(SIZE);
  #seen = 0;
  #state = 1;

  add(number: number): void {
    if (number < this.least) this.least = number;
    if (number > this.most) this.most = number;
    // Reservoir sampling, by a linear congruential generator.
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) | 0;
    const place = this.#seen < SIZE ? this.#seen : Math.floor(((this.#state >>> 0) / 2 ** 32) * (this.#seen + 1));
    if (place < SIZE) this.#kept[place] = number;
    this.#seen++;
  }

  /** Ascending, from the least number of the whole stream. */
  sorted(): Float64Array {
    const sorted = this.#kept.slice(0, Math.min(this.#seen, SIZE)).sort();
    sorted[0] = this.least;
    return sorted;
  }
}
