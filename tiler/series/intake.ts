import { CityloomError } from '../model/errors.ts';
import type { SampleBatch } from './batch.ts';
import type { Scratch } from './scratch.ts';
import { Selection } from './selection.ts';
import type { Steps } from './sheet-format.ts';

/** A building's samples are coded together, and so must fit in memory. This is a year of them at 8 s. */
export const MAX_SAMPLES_A_BUILDING = 4_000_000;
const BUFFERED = 1 << 21;
const LISTED_IDS = 20;
const REMEMBERED_UNKNOWN = 100_000;
/** What a `Date` can hold. */
const MAX_TIME = 8.64e15;
const UNKNOWN = -1;
const MAX_SCALE = 1e6;

/** Brings together each building's samples, however far apart they arrive, by way of the scratch database. */
export class Intake {
  readonly unknownIds = { count: 0, examples: [] as string[] };
  readonly times = new Selection();
  readonly values = new Selection();
  /** Each known id's position in `#counts`. */
  readonly #numbers = new Map<string, number>();
  readonly #counts: number[] = [];
  readonly #unknown = new Set<string>();
  readonly #owners = new Uint32Array(BUFFERED);
  readonly #pairs = new Float64Array(2 * BUFFERED);
  #buffered = 0;
  /** The least power of ten that makes every value whole. */
  #scale = 1;
  readonly #source: string;
  readonly #scratch: Scratch;
  readonly #isKnown: (id: string) => boolean;

  constructor(source: string, scratch: Scratch, isKnown: (id: string) => boolean) {
    this.#source = source;
    this.#scratch = scratch;
    this.#isKnown = isKnown;
  }

  get buildings(): number {
    return this.#numbers.size;
  }

  get samples(): number {
    return this.#counts.reduce((sum, count) => sum + count, 0);
  }

  /** The last decimal place that any value uses, such as 1 or 0.01; or 0 if there are many. */
  get resolution(): number {
    return this.#scale > MAX_SCALE ? 0 : 1 / this.#scale;
  }

  add({ ids, times, values }: SampleBatch): void {
    for (let i = 0; i < ids.length; i++) {
      const owner = this.#numbers.get(ids[i]) ?? this.#admit(ids[i]);
      if (owner === UNKNOWN) continue;
      const time = times[i];
      const value = values[i];
      if (!(Math.abs(time) <= MAX_TIME) || typeof value !== 'number' || Math.abs(value) === Infinity) {
        throw this.#fault(ids[i], `has the value ${value} at the time ${time}; give finite numbers, or NaN for a gap`);
      }
      if (++this.#counts[owner] > MAX_SAMPLES_A_BUILDING) {
        throw this.#fault(ids[i], `has over ${MAX_SAMPLES_A_BUILDING} samples; thin them, or split the series in time`);
      }
      this.times.add(time);
      if (!Number.isNaN(value)) this.#note(value);
      this.#owners[this.#buffered] = owner;
      this.#pairs[2 * this.#buffered] = time;
      this.#pairs[2 * this.#buffered + 1] = value;
      if (++this.#buffered === BUFFERED) this.flush();
    }
  }

  /** Sorts the buffer by building, by counting, and writes one run for each. */
  flush(): void {
    const owners = this.#owners.subarray(0, this.#buffered);
    const places = new Uint32Array(this.#counts.length + 1);
    for (const owner of owners) places[owner + 1] += 2;
    for (let owner = 1; owner < places.length; owner++) places[owner] += places[owner - 1];
    const sorted = new Float64Array(2 * owners.length);
    for (let i = 0; i < owners.length; i++) {
      sorted[places[owners[i]]++] = this.#pairs[2 * i];
      sorted[places[owners[i]]++] = this.#pairs[2 * i + 1];
    }
    for (let owner = 0, start = 0; owner < this.#counts.length; start = places[owner++]) {
      const run = new Uint8Array(sorted.buffer, 8 * start, 8 * (places[owner] - start));
      if (run.length) this.#scratch.append(`samples/${owner}`, run);
    }
    this.#buffered = 0;
  }

  /** In the order of their arrival. */
  samplesOf(id: string): Steps | undefined {
    const owner = this.#numbers.get(id);
    if (owner === undefined) return undefined;
    const length = this.#counts[owner];
    const samples = { times: new Float64Array(length), values: new Float64Array(length) };
    let row = 0;
    for (const run of this.#scratch.pile(`samples/${owner}`)) {
      const pairs = new Float64Array(new Uint8Array(run).buffer);
      for (let i = 0; i < pairs.length; i += 2, row++) {
        samples.times[row] = pairs[i];
        samples.values[row] = pairs[i + 1];
      }
    }
    return samples;
  }

  #note(value: number): void {
    this.values.add(value);
    while (this.#scale <= MAX_SCALE && Math.round(value * this.#scale) / this.#scale !== value) this.#scale *= 10;
  }

  #admit(id: string): number {
    if (this.#unknown.has(id)) return UNKNOWN;
    if (this.#isKnown(id)) {
      this.#numbers.set(id, this.#counts.length);
      return this.#counts.push(0) - 1;
    }
    if (this.#unknown.size < REMEMBERED_UNKNOWN) this.#unknown.add(id);
    if (this.#scratch.isNew(id) && ++this.unknownIds.count <= LISTED_IDS) this.unknownIds.examples.push(id);
    return UNKNOWN;
  }

  #fault(id: string, problem: string): CityloomError {
    return new CityloomError(`${this.#source}: building ${JSON.stringify(id)} ${problem}.`);
  }
}
