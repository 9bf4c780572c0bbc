import { readSigned, writeSigned } from './numbers.ts';
import type { RangeDecoder, RangeEncoder } from './range-coder.ts';
import { ResidualModel } from './residual-model.ts';

const model = new ResidualModel();

/** Whole numbers, each expected to be about as large as the last few. The reader must know how many there are. */
export function writeList(encoder: RangeEncoder, list: ArrayLike<number>): void {
  if (list.length === 0) return;
  writeSigned(encoder, list[0]);
  model.reset();
  for (let i = 1, size = Math.abs(list[0]); i < list.length; i++) {
    model.write(encoder, list[i], size, 0);
    size = nextSize(size, list[i], i);
  }
}

export function readList(decoder: RangeDecoder, length: number): Float64Array {
  const list = new Float64Array(length);
  if (length === 0) return list;
  list[0] = readSigned(decoder);
  model.reset();
  for (let i = 1, size = Math.abs(list[0]); i < length; i++) {
    list[i] = model.read(decoder, size, 0);
    size = nextSize(size, list[i], i);
  }
  return list;
}

function nextSize(size: number, value: number, index: number): number {
  return size + (Math.abs(value) - size) * (index < 4 ? 0.625 : 0.25);
}

/** Each number less the one before it; the first stays. */
export function differences(list: ArrayLike<number>): Float64Array {
  const steps = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) steps[i] = i === 0 ? list[0] : list[i] - list[i - 1];
  return steps;
}

/** Undoes `differences`, in place. */
export function accumulate(steps: Float64Array): Float64Array {
  for (let i = 1; i < steps.length; i++) steps[i] += steps[i - 1];
  return steps;
}
