import { highestBit, readCount, unzigzag, writeCount, zigzag } from './numbers.ts';
import type { RangeDecoder, RangeEncoder } from './range-coder.ts';

/** Tokens below DIRECT are zigzag codes. The next each stand for twice as many as the last, from 8 on. */
const DIRECT = 24;
const ESCAPE = 31;
const TOKENS = 32;
const ESCAPED_FROM = DIRECT + (8 << (ESCAPE - DIRECT)) - 8;
/** A row holds the count of each token, then their total. */
const ROW = TOKENS + 1;

const INCREMENT = 24;
const PRIOR_WEIGHT = 24 * INCREMENT;
const MAX_TOTAL = 2 ** 15;

/** The upper ends of the classes of expected size. Past the last, low bits are noise and are written as they are. */
const SIZES = [1 / 32, 1 / 8, 1 / 4, 7 / 16, 3 / 4, 5 / 4, 2, 3, 5, 8];
const SIZE_STEPS = 32;
const MAX_STEPS = 8 * SIZE_STEPS;
const CLASS_OF_SIZE = Uint8Array.from({ length: MAX_STEPS }, (_, step) =>
  SIZES.findIndex((size) => step < size * SIZE_STEPS),
);

export const SITUATIONS = 8;

/** A heavy-tailed bell for each class, so that a short block has little to learn. */
function priorRow(size: number): number[] {
  const shares = Array.from({ length: TOKENS }, (_, token) => {
    const span = token < DIRECT ? 1 : 8 << (token - DIRECT);
    const distance = (token < DIRECT ? (token + 1) >> 1 : (DIRECT - 8 + 1.5 * span) / 2) / (size + 0.15);
    const falloff = 1 + distance * distance;
    return span / (falloff * falloff);
  });
  const sum = shares.reduce((a, b) => a + b);
  const counts = shares.map((share) => Math.ceil((PRIOR_WEIGHT * share) / sum));
  return [...counts, counts.reduce((a, b) => a + b)];
}
const PRIOR = Uint16Array.from(new Array(SITUATIONS).fill(SIZES.flatMap(priorRow)).flat());

/**
 * Codes whole numbers near zero, and learns their distribution on the way: one for each class of the `size` that the
 * caller expects, in each of the `situation`s that the caller tells apart.
 */
export class ResidualModel {
  private readonly counts = PRIOR.slice();

  reset(): this {
    this.counts.set(PRIOR);
    return this;
  }

  write(encoder: RangeEncoder, value: number, size: number, situation: number): void {
    this.writeAt(encoder, value, toSteps(size), situation);
  }

  read(decoder: RangeDecoder, size: number, situation: number): number {
    return this.readAt(decoder, toSteps(size), situation);
  }

  private writeAt(encoder: RangeEncoder, value: number, steps: number, situation: number): void {
    if (steps >= MAX_STEPS) {
      const noise = noiseBits(steps);
      const high = Math.round(value / (1 << noise));
      this.writeAt(encoder, high, steps >> noise, situation);
      encoder.bits(value - (high - 0.5) * (1 << noise), noise);
      return;
    }
    const row = rowOf(steps, situation);
    const code = zigzag(value);
    const token = code < DIRECT ? code | 0 : Math.min(ESCAPE, DIRECT + highestBit(code - DIRECT + 8) - 3);
    let start = 0;
    for (let i = 0; i < token; i++) start += this.counts[row + i];
    encoder.encode(start, this.counts[row + token], this.counts[row + TOKENS]);
    this.learn(row, token);
    if (token === ESCAPE) writeCount(encoder, code - ESCAPED_FROM);
    else if (token >= DIRECT) encoder.bits(code - firstCodeOf(token), token - DIRECT + 3);
  }

  private readAt(decoder: RangeDecoder, steps: number, situation: number): number {
    // With `+` on the rare ways out, the engine need not box the number on the common one.
    if (steps >= MAX_STEPS) return +this.readNoisy(decoder, steps, situation);
    const row = rowOf(steps, situation);
    const token = decoder.decode(this.counts, row, TOKENS);
    this.learn(row, token);
    return token < DIRECT ? (token >> 1) ^ -(token & 1) : +readTail(decoder, token);
  }

  private readNoisy(decoder: RangeDecoder, steps: number, situation: number): number {
    const noise = noiseBits(steps);
    return (this.readAt(decoder, steps >> noise, situation) - 0.5) * (1 << noise) + decoder.bits(noise);
  }

  private learn(row: number, token: number): void {
    this.counts[row + token] += INCREMENT;
    this.counts[row + TOKENS] += INCREMENT;
    if (this.counts[row + TOKENS] > MAX_TOTAL) this.halve(row);
  }

  private halve(row: number): void {
    let total = 0;
    for (let i = row; i < row + TOKENS; i++) {
      this.counts[i] -= this.counts[i] >> 1;
      total += this.counts[i];
    }
    this.counts[row + TOKENS] = total;
  }
}

/** A size in fixed point: engines pass small integers without boxing them. */
const toSteps = (size: number): number => (Math.min(size, 0xff_ffff) * SIZE_STEPS) & 0x3fff_ffff;
const noiseBits = (steps: number): number => highestBit(steps / MAX_STEPS) + 1;
const firstCodeOf = (token: number): number => DIRECT + (8 << (token - DIRECT)) - 8;

function rowOf(steps: number, situation: number): number {
  return Math.imul(Math.imul(situation, SIZES.length) + CLASS_OF_SIZE[steps], ROW);
}

function readTail(decoder: RangeDecoder, token: number): number {
  return unzigzag(firstCodeOf(token) + (token === ESCAPE ? readCount(decoder) : decoder.bits(token - DIRECT + 3)));
}
