// The layout of a sheet. docs/series.md is its specification.
import { decodeColumns } from '../../compression/series/columns.ts';
import { CityloomError } from '../model/errors.ts';

/** Raise this with any change that an earlier release would misread. */
const SHEET_VERSION = 1;
const HEADER_START = 5;

/** A value holds from its time until the next one. NaN is no value. */
export interface Steps {
  times: Float64Array;
  values: Float64Array;
}

/** Columns that share their times, as the codec wrote them. */
export interface Bundle {
  /** Their places in the sheet. */
  columns: number[];
  bytes: Uint8Array;
}

export interface SheetContent {
  ids?: string[];
  /** Of all columns. One that is in no bundle has no value. */
  count: number;
  /** Values are coded as whole multiples of it, so coding them again changes nothing. With 0 they are exact. */
  quantum: number;
  bundles: Bundle[];
}

interface Header extends Omit<SheetContent, 'bundles'> {
  /** Places are given as differences, which gzip reduces to almost nothing. */
  bundles: [bytes: number, ...columns: number[]][];
}

export function packSheet({ bundles, ...facts }: SheetContent): Uint8Array {
  const header: Header = {
    ...facts,
    bundles: bundles.map(({ bytes, columns }) => [bytes.length, ...columns.map((at, i) => at - (columns[i - 1] ?? 0))]),
  };
  const text = new TextEncoder().encode(JSON.stringify(header));
  const pieces = [text, ...bundles.map(({ bytes }) => bytes)];
  const sheet = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, HEADER_START));
  sheet[0] = SHEET_VERSION;
  new DataView(sheet.buffer).setUint32(1, text.length, true);
  let offset = HEADER_START;
  for (const piece of pieces) {
    sheet.set(piece, offset);
    offset += piece.length;
  }
  return sheet;
}

export function unpackSheet(sheet: Uint8Array): SheetContent {
  if (sheet[0] > SHEET_VERSION) {
    throw new CityloomError(`A sheet has the format version ${sheet[0]}; use a newer Cityloom.`);
  }
  try {
    let offset = HEADER_START + new DataView(sheet.buffer, sheet.byteOffset, sheet.length).getUint32(1, true);
    const header: Header = JSON.parse(new TextDecoder().decode(sheet.subarray(HEADER_START, offset)));
    const bundles = header.bundles.map(([length, ...columns]) => {
      for (let i = 1; i < columns.length; i++) columns[i] += columns[i - 1];
      offset += length;
      return { columns, bytes: sheet.subarray(offset - length, offset) };
    });
    if (offset !== sheet.length) throw new RangeError(`${sheet.length} bytes, where the header says ${offset}`);
    return { ...header, bundles };
  } catch (cause) {
    throw new CityloomError('A sheet is damaged; load it again, or add its series again.', { cause });
  }
}

/** A bundle's times, and the values of its columns, each decoded when it is asked for. */
export function openBundle(
  { bytes }: Bundle,
  quantum: number,
): { times: Float64Array; column(i: number): Float64Array } {
  const coded = decodeColumns(bytes);
  // 49 / 49 is 1, but 49 * (1 / 49) is less.
  const parts = Math.round(1 / quantum);
  const scale = (multiple: number): number => (1 / parts === quantum ? multiple / parts : multiple * quantum);
  return {
    times: coded.times,
    column: (i) => (quantum ? coded.column(i).map(scale) : coded.column(i)),
  };
}

/** The position of the last of the ascending times that is no later than `time`, or -1. */
export function lastUpTo(times: ArrayLike<number>, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
