// Literals are what the grid cannot hold: gaps, infinities, and values too large or too fine for it. They stay exact.
import { expectSound } from './errors.ts';
import { readList, writeList } from './number-list.ts';
import { readFloat, readIndex, writeCount, writeFloat } from './numbers.ts';
import type { RangeDecoder, RangeEncoder } from './range-coder.ts';

/** Writes the marked values, as runs of equal ones. */
export function writeLiterals(encoder: RangeEncoder, values: Float64Array, isLiteral: Uint8Array): void {
  const distances: number[] = [];
  const repeats: number[] = [];
  const literals: number[] = [];
  for (let start = isLiteral.indexOf(1), end = 0; start >= 0; start = isLiteral.indexOf(1, end)) {
    distances.push(start - end);
    end = start + 1;
    while (end < values.length && Object.is(values[end], values[start])) end++;
    repeats.push(end - start - 1);
    literals.push(values[start]);
  }
  writeCount(encoder, literals.length);
  writeList(encoder, distances);
  writeList(encoder, repeats);
  for (const literal of literals) {
    encoder.bits(Number(Number.isNaN(literal)), 1);
    if (!Number.isNaN(literal)) writeFloat(encoder, literal);
  }
}

/** Puts the literals into `values` and marks their places. */
export function readLiterals(decoder: RangeDecoder, values: Float64Array): Uint8Array {
  const isLiteral = new Uint8Array(values.length);
  const runs = readIndex(decoder, values.length);
  const distances = readList(decoder, runs);
  const repeats = readList(decoder, runs);
  for (let run = 0, end = 0; run < runs; run++) {
    const start = end + distances[run];
    end = start + repeats[run] + 1;
    expectSound(distances[run] >= 0 && end > start && end <= values.length, 'a gap is out of range');
    values.fill(decoder.bits(1) ? Number.NaN : readFloat(decoder), start, end);
    isLiteral.fill(1, start, end);
  }
  return isLiteral;
}
