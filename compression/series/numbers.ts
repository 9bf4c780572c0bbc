// Fixed codes for numbers that come too seldom for a model to learn them.
import { expectSound } from './errors.ts';
import type { RangeDecoder, RangeEncoder } from './range-coder.ts';

/** By doubling, because `**` may round differently from one engine to the next. */
export const POWERS_OF_TWO = new Float64Array(64).fill(1);
for (let i = 1; i < POWERS_OF_TWO.length; i++) POWERS_OF_TWO[i] = 2 * POWERS_OF_TWO[i - 1];

const MAX_BITS = 52;
const scratch = new DataView(new ArrayBuffer(8));

/** 0, -1, 1, -2, ... become 0, 1, 2, 3, ... */
export const zigzag = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);
export const unzigzag = (code: number): number => (code & 1 ? -(code + 1) / 2 : code / 2);

/** The place of the highest bit of a number that is 1 or more. */
export function highestBit(value: number): number {
  return value < 0x1_0000_0000 ? 31 - Math.clz32(value) : 63 - Math.clz32(value / 0x1_0000_0000);
}

/** Elias's delta code. */
export function writeCount(encoder: RangeEncoder, count: number): void {
  const width = highestBit(count + 1);
  const order = highestBit(width + 1);
  for (let i = 0; i <= order; i++) encoder.bits(i === order ? 0 : 1, 1);
  encoder.bits(width + 1 - (1 << order), order);
  encoder.bits(count + 1 - POWERS_OF_TWO[width], width);
}

/** A count that has a limit, as the small integer that engines index and loop with fastest. */
export function readIndex(decoder: RangeDecoder, max: number): number {
  const count = readCount(decoder);
  expectSound(count <= max, 'a count is too large');
  return count | 0;
}

export function readCount(decoder: RangeDecoder): number {
  let order = 0;
  while (decoder.bits(1)) expectSound(++order < 6, 'a number is too long');
  const width = (1 << order) + decoder.bits(order) - 1;
  expectSound(width <= MAX_BITS, 'a number is too long');
  return POWERS_OF_TWO[width] + decoder.bits(width) - 1;
}

export const writeSigned = (encoder: RangeEncoder, value: number): void => writeCount(encoder, zigzag(value));
export const readSigned = (decoder: RangeDecoder): number => unzigzag(readCount(decoder));

/** Exact, and in 32 bits where they suffice. */
export function writeFloat(encoder: RangeEncoder, value: number): void {
  const isDouble = Math.fround(value) !== value;
  if (isDouble) scratch.setFloat64(0, value);
  else scratch.setFloat32(0, value);
  encoder.bits(Number(isDouble), 1);
  encoder.bits(scratch.getUint32(0), 32);
  if (isDouble) encoder.bits(scratch.getUint32(4), 32);
}

export function readFloat(decoder: RangeDecoder): number {
  const isDouble = decoder.bits(1);
  scratch.setUint32(0, decoder.bits(32));
  if (!isDouble) return scratch.getFloat32(0);
  scratch.setUint32(4, decoder.bits(32));
  return scratch.getFloat64(0);
}
