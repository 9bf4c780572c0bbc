import { componentTolerance, quantise } from './block.ts';
import { indexBlocks, seal, unseal } from './container.ts';
import { expectSound } from './errors.ts';
import { chooseGrid, readGrid, writeGrid } from './grid.ts';
import { type EncodeOptions, finishBlock, type Method, readBlock } from './methods.ts';
import { readIndex, writeCount } from './numbers.ts';
import { RangeDecoder, RangeEncoder } from './range-coder.ts';
import { checkSeries, checkTolerance, MAX_VALUES, type Samples, type Series, sliceSeries } from './samples.ts';
import { readTimes, writeTimes } from './times.ts';

export { DamagedSeriesError } from './errors.ts';
export { type EncodeOptions, METHODS, type Method } from './methods.ts';
export type { Samples, Series } from './samples.ts';

/** Both ends belong to it. */
export interface TimeWindow {
  from?: number;
  to?: number;
}

const MAX_BLOCK_SAMPLES = 16_384;

/** The first sample of each block, and then the end. Blocks are equally long, so that none is too short to learn. */
function blockBounds(samples: number): number[] {
  const blocks = Math.ceil(samples / MAX_BLOCK_SAMPLES);
  return Array.from({ length: blocks + 1 }, (_, i) => i && Math.floor((i * samples) / blocks));
}

/**
 * Compresses a series so that every sample comes back within the tolerance. Times and gaps come back exactly.
 *
 * @example
 * const bytes = encodeSeries({ times, values }, { tolerance: 0.05 });
 * const march = decodeSeries(bytes, { from: Date.UTC(2024, 2), to: Date.UTC(2024, 3) - 1 });
 */
export function encodeSeries(samples: Samples, options: EncodeOptions): Uint8Array {
  const series = checkSeries(samples);
  checkTolerance(options.tolerance);
  const { times, values, dimensions } = series;
  const grid = chooseGrid([values], componentTolerance(options.tolerance, dimensions));
  const bounds = blockBounds(times.length);

  const header = new RangeEncoder();
  writeCount(header, dimensions - 1);
  writeCount(header, times.length);
  writeGrid(header, grid);
  writeTimes(
    header,
    Float64Array.from(bounds.slice(1, -1), (start) => times[start]),
  );

  const blocks = bounds.slice(1).map((end, i) => {
    const block = quantise(sliceSeries(series, bounds[i], end), grid, options.tolerance);
    const encoder = new RangeEncoder();
    writeTimes(encoder, block.times);
    return finishBlock(encoder, block, options).bytes;
  });
  return seal('series', header, blocks);
}

/** The samples in a window, by default all. Only the blocks that it touches are decoded. */
export function decodeSeries(bytes: Uint8Array, { from = -Infinity, to = Infinity }: TimeWindow = {}): Series {
  if (Number.isNaN(from) || Number.isNaN(to)) throw new RangeError(`A window needs two times, not ${from} and ${to}.`);
  const { series } = decodeBlocks(bytes, from, to);
  const start = countWhile(series.times, (time) => time < from);
  const end = countWhile(series.times, (time) => time <= to);
  if (end - start === series.times.length) return series;
  const { times, values, dimensions } = sliceSeries(series, start, end);
  return { times: times.slice(), values: values.slice(), dimensions };
}

/** The method that won each block. */
export function methodsOf(bytes: Uint8Array): Method[] {
  return decodeBlocks(bytes, -Infinity, Infinity).methods;
}

function decodeBlocks(bytes: Uint8Array, from: number, to: number): { series: Series; methods: Method[] } {
  const { header, body } = unseal('series', bytes);
  const dimensions = readIndex(header, MAX_VALUES - 1) + 1;
  const bounds = blockBounds(readIndex(header, MAX_VALUES / dimensions));
  const count = bounds.length - 1;
  // A block has at least a byte for each dimension, so a few bytes cannot ask for much memory.
  expectSound(count * dimensions <= body.length, 'it claims more samples than it can hold');
  const grid = readGrid(header);
  const borders = readTimes(header, new Float64Array(Math.max(count - 1, 0)));
  const blockAt = indexBlocks(header, body, count);

  const first = countWhile(borders, (time) => time <= from);
  const end = Math.max(first, Math.min(count, countWhile(borders, (time) => time <= to) + 1));
  const length = bounds[end] - bounds[first];
  const series = { times: new Float64Array(length), values: new Float64Array(length * dimensions), dimensions };
  const methods: Method[] = [];
  for (let i = first; i < end; i++) {
    const block = sliceSeries(series, bounds[i] - bounds[first], bounds[i + 1] - bounds[first]);
    const decoder = new RangeDecoder(blockAt(i));
    const times = readTimes(decoder, block.times);
    const isInPlace =
      (i === 0 || times[0] === borders[i - 1]) && (i === count - 1 || times[times.length - 1] < borders[i]);
    expectSound(isInPlace, 'its blocks are out of order');
    methods.push(readBlock(decoder, block, grid));
  }
  return { series, methods };
}

/** How many of the ascending `times` pass the test, by bisection. */
function countWhile(times: Float64Array, test: (time: number) => boolean): number {
  let low = 0;
  for (let high = times.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (test(times[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
