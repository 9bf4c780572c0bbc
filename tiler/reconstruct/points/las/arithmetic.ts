// The adaptive arithmetic code of LAZ (Isenburg, "LASzip: lossless compression of lidar data", 2013), as far as a
// chunk table needs it. laz-perf decodes the points, but reads a table only with the whole file in memory.

const LEAST_RANGE = 2 ** 24;
const SYMBOL_BITS = 15;
const FLAG_BITS = 13;
/** A difference has at most this many modelled bits; the lower ones are raw. */
const MODELLED_BITS = 8;

/** Symbol frequencies, which are turned into intervals ever more rarely. */
class Model {
  readonly starts: number[] = [];
  readonly bits: number;
  #counts: number[];
  #cycle: number;
  #untilUpdate: number;
  readonly #longestCycle: number;

  constructor(symbols: number, isFlag = false) {
    this.bits = isFlag ? FLAG_BITS : SYMBOL_BITS;
    this.#counts = new Array(symbols).fill(1);
    this.#cycle = this.#untilUpdate = (symbols + 6) >> 1;
    this.#longestCycle = 8 * (symbols + 6);
    this.#update();
  }

  count(symbol: number): void {
    this.#counts[symbol]++;
    if (--this.#untilUpdate > 0) return;
    this.#update();
    this.#cycle = this.#untilUpdate = Math.min((5 * this.#cycle) >> 2, this.#longestCycle);
  }

  #update(): void {
    const total = (): number => this.#counts.reduce((sum, count) => sum + count);
    if (total() > 2 ** this.bits) {
      const half = (total() + 1) >> 1;
      this.#counts = this.#counts.map((count) => (count + 1) >> 1);
      if (this.bits === FLAG_BITS) this.#counts[1] = Math.max(half - this.#counts[0], 1);
    }
    const scale = Math.floor(2 ** 31 / total());
    let sum = 0;
    this.#counts.forEach((count, symbol) => {
      this.starts[symbol] = (scale * sum) >>> (31 - this.bits);
      sum += count;
    });
  }
}

/** Reads 32-bit integers, each coded as its difference from the last in its context. Throws a RangeError at the end. */
export class IntegerDecoder {
  readonly #bytes: Buffer;
  readonly #contexts: { last: number; sizes: Model }[] = [];
  readonly #differences: Model[] = [new Model(2, true)];
  #at = 4;
  #value: number;
  #range = 2 ** 32 - 1;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#value = bytes.readUInt32BE(0);
  }

  next(context: number): number {
    this.#contexts[context] ??= { last: 0, sizes: new Model(33) };
    const state = this.#contexts[context];
    state.last = (state.last + this.#difference(this.#symbol(state.sizes))) >>> 0;
    return state.last;
  }

  #difference(size: number): number {
    if (size === 32) return -(2 ** 31);
    this.#differences[size] ??= new Model(2 ** Math.min(size, MODELLED_BITS));
    const high = this.#symbol(this.#differences[size]);
    if (size === 0) return high;
    const rawBits = size - MODELLED_BITS;
    const code = rawBits > 0 ? high * 2 ** rawBits + this.#raw(rawBits) : high;
    return code >= 2 ** (size - 1) ? code + 1 : code - 2 ** size + 1;
  }

  #symbol(model: Model): number {
    const { starts, bits } = model;
    const step = this.#range >>> bits;
    const symbol = starts.findLastIndex((start) => start * step <= this.#value);
    const end = symbol + 1 < starts.length ? starts[symbol + 1] * step : this.#range;
    this.#narrow(starts[symbol] * step, end);
    model.count(symbol);
    return symbol;
  }

  #raw(bits: number): number {
    if (bits > 19) return this.#raw(16) + this.#raw(bits - 16) * 2 ** 16;
    const step = this.#range >>> bits;
    const code = Math.floor(this.#value / step);
    this.#narrow(code * step, (code + 1) * step);
    return code;
  }

  #narrow(start: number, end: number): void {
    this.#value -= start;
    for (this.#range = end - start; this.#range < LEAST_RANGE; this.#range *= 256) {
      this.#value = this.#value * 256 + this.#bytes.readUInt8(this.#at++);
    }
  }
}
