// Range coding, after G. N. N. Martin, "Range encoding" (1979). The range has 30 bits, so it stays a small integer.
import { expectSound } from './errors.ts';

const FULL_RANGE = 2 ** 30 - 1;
const MIN_RANGE = 2 ** 22;
const CARRY = 2 ** 32;
const CHUNK_BITS = 12;
const CHUNK = 1 << CHUNK_BITS;

export class RangeEncoder {
  private bytes: number[] = [];
  private low = 0;
  /** How many slots there are to share among the next symbols. */
  range = FULL_RANGE;

  /** Writes the symbol that owns `size` of `total` slots, from `start` on. */
  encode(start: number, size: number, total: number): void {
    const slot = (this.range / total) | 0;
    this.narrow(start * slot, size * slot);
  }

  /** Writes the symbol that owns `size` slots of the range, from `start` on. */
  narrow(start: number, size: number): void {
    this.raise(start);
    this.range = size;
    while (this.range < MIN_RANGE) {
      this.shift();
      this.range <<= 8;
    }
  }

  /** Writes a whole number below 2^count, for a count of up to 53. */
  bits(value: number, count: number): void {
    for (let left = count, rest = value; left > 0; left -= CHUNK_BITS, rest = Math.floor(rest / CHUNK)) {
      this.encode(rest % CHUNK, 1, 1 << Math.min(left, CHUNK_BITS));
    }
  }

  /** A copy, on which to try one way of going on. */
  fork(): RangeEncoder {
    const copy = new RangeEncoder();
    copy.bytes = this.bytes.slice();
    copy.low = this.low;
    copy.range = this.range;
    return copy;
  }

  /** Ends on the number in the range with the most trailing zeros, which the decoder supplies by itself. */
  finish(minLength = 1): Uint8Array {
    let unit = CARRY;
    while (Math.ceil(this.low / unit) * unit >= this.low + this.range) unit /= 256;
    this.raise(Math.ceil(this.low / unit) * unit - this.low);
    while (this.low > 0) this.shift();
    while (this.bytes.at(-1) === 0) this.bytes.pop();
    while (this.bytes.length < minLength) this.bytes.push(0);
    return new Uint8Array(this.bytes);
  }

  private raise(amount: number): void {
    this.low += amount;
    if (this.low < CARRY) return;
    this.low -= CARRY;
    let i = this.bytes.length - 1;
    while (this.bytes[i] === 255) this.bytes[i--] = 0;
    this.bytes[i]++;
  }

  private shift(): void {
    this.bytes.push(this.low >>> 24);
    this.low = (this.low << 8) >>> 0;
  }
}

export class RangeDecoder {
  private readonly bytes: Uint8Array;
  private position = 0;
  range = FULL_RANGE;
  /** The slot of the range that the next symbol owns. */
  code = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    for (let i = 0; i < 4; i++) this.code = (this.code << 8) | this.nextByte();
    expectSound(this.code >= 0 && this.code < FULL_RANGE, 'a code is out of range');
  }

  /** Reads one of `symbols` symbols, whose counts stand from `offset` on and are followed by their total. */
  decode(counts: Uint16Array, offset: number, symbols: number): number {
    const slot = (this.range / counts[offset + symbols]) | 0;
    const { code } = this;
    let symbol = 0;
    let start = 0;
    let size = Math.imul(counts[offset], slot);
    while (code - start >= size) {
      start += size;
      size = Math.imul(counts[offset + ++symbol], slot);
    }
    if (symbol === symbols) expectSound(false, 'a code is out of range');
    this.narrow(start, size);
    return symbol;
  }

  bits(count: number): number {
    let value = 0;
    for (let left = count, weight = 1; left > 0; left -= CHUNK_BITS, weight *= CHUNK) {
      value += this.below(1 << Math.min(left, CHUNK_BITS)) * weight;
    }
    return value;
  }

  /** Reads one of `total` equally likely numbers. */
  below(total: number): number {
    const slot = (this.range / total) | 0;
    const value = (this.code / slot) | 0;
    expectSound(value < total, 'a code is out of range');
    this.narrow(value * slot, slot);
    return value;
  }

  /** Passes the symbol that owns `size` slots of the range, from `start` on. */
  narrow(start: number, size: number): void {
    let code = this.code - start;
    let range = size;
    while (range < MIN_RANGE) {
      code = (code << 8) | this.nextByte();
      range <<= 8;
    }
    this.code = code;
    this.range = range;
  }

  private nextByte(): number {
    return this.position < this.bytes.length ? this.bytes[this.position++] : 0;
  }
}
