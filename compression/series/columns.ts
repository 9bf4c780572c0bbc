import { quantise } from './block.ts';
import { indexBlocks, seal, unseal } from './container.ts';
import { chooseGrid, readGrid, writeGrid } from './grid.ts';
import { type EncodeOptions, finishBlock, type Method, readBlock } from './methods.ts';
import { readIndex, writeCount } from './numbers.ts';
import { RangeDecoder, RangeEncoder } from './range-coder.ts';
import { checkTimes, checkTolerance } from './samples.ts';
import { readTimes, writeTimes } from './times.ts';

export { DamagedSeriesError } from './errors.ts';

export interface Columns {
  times: Float64Array;
  count: number;
  /** Decodes one column, anew on each call. */
  column(index: number): Float64Array;
}

/** The most times, and the most columns. */
export const MAX_SIDE = 2 ** 20;

/** Columns tend to be alike. So in a hurry, only one in so many tries the methods, and the next follow its winner. */
const SCOUT_INTERVAL = 8;
const NO_BYTES = new Uint8Array(0);

/**
 * Compresses many scalar series that share their times, each as one block. The effort is `fast` unless told otherwise.
 *
 * @example
 * const bytes = encodeColumns(hours, [school, library], { tolerance: 0.05 });
 * const values = decodeColumns(bytes).column(1);
 */
export function encodeColumns(times: Float64Array, columns: Float64Array[], options: EncodeOptions): Uint8Array {
  const { tolerance, methods, effort = 'fast' } = options;
  if (times.length > MAX_SIDE || columns.length > MAX_SIDE) {
    throw new RangeError(
      `${columns.length} columns of ${times.length} times are too many: the limit of each is ${MAX_SIDE}.`,
    );
  }
  checkTimes(times);
  checkTolerance(tolerance);
  const odd = columns.findIndex((values) => values.length !== times.length);
  if (odd >= 0) throw new RangeError(`Column ${odd} has ${columns[odd].length} values for ${times.length} times.`);

  const grid = chooseGrid(columns, tolerance);
  const header = new RangeEncoder();
  writeCount(header, times.length);
  writeCount(header, columns.length);
  writeGrid(header, grid);
  writeTimes(header, times);
  const canFollow = effort === 'fast' && !methods && columns.length > 4 * SCOUT_INTERVAL;
  let lead: Method[] | undefined;
  const blocks = columns.map((values, i) => {
    if (i % SCOUT_INTERVAL === 0) lead = undefined;
    if (values.every(Number.isNaN)) return NO_BYTES;
    const block = quantise({ times, values, dimensions: 1 }, grid, tolerance);
    const { bytes, method } = finishBlock(new RangeEncoder(), block, { tolerance, methods: lead ?? methods, effort });
    // A spline is costly on a column that does not suit it, so it never leads.
    if (canFollow && (method === 'predictive' || method === 'histograms')) lead = [method];
    return bytes;
  });
  return seal('columns', header, blocks);
}

export function decodeColumns(bytes: Uint8Array): Columns {
  const { header, body } = unseal('columns', bytes);
  const length = readIndex(header, MAX_SIDE);
  const count = readIndex(header, MAX_SIDE);
  const grid = readGrid(header);
  const times = readTimes(header, new Float64Array(length));
  const blockAt = indexBlocks(header, body, count);

  function column(index: number): Float64Array {
    if (!(Number.isInteger(index) && index >= 0 && index < count)) {
      throw new RangeError(`There is no column ${index} among ${count}.`);
    }
    const block = blockAt(index);
    const values = new Float64Array(length);
    if (block.length === 0) return values.fill(Number.NaN);
    readBlock(new RangeDecoder(block), { times, values, dimensions: 1 }, grid);
    return values;
  }
  // A copy, since splines are evaluated at the times.
  return { times: times.slice(), count, column };
}
