import type { TimeNumber } from './choices.ts';
import { DAY, midnightOf, parseWritten, type Written } from './dates.ts';

/** A time as a cell gives it. */
export interface Stamp {
  /** Milliseconds since 1970: an instant if `isInstant`, else what a clock reads, as if it were UTC. */
  time: number;
  isInstant: boolean;
  /** It names a day, a month or a year. */
  isDate: boolean;
}

const NUMBER = /^-?\d+([.,]\d+)?$/;
const DIGITS = /^(1[5-9]\d\d|2[01]\d\d)(\d\d)?(\d\d)?(\d\d(?:\d\d){0,2})?$/;
const SERIAL_EPOCHS = { serial: Date.UTC(1899, 11, 30), 'serial-1904': Date.UTC(1904, 0, 1) };
const LATEST = Date.UTC(10_000, 0, 1);

/** What a bare number counts, by its size, if it is a likely time at all. */
export function timeNumberOf(cell: string): TimeNumber | undefined {
  if (!NUMBER.test(cell)) return undefined;
  if (parseTimeNumber(cell, 'digits') && (cell.length !== 10 || cell >= '19')) return 'digits';
  const number = Number.parseInt(cell, 10);
  if (number >= 10_000 && number < 80_000) return 'serial';
  if (number >= 1e8 && number < 5e9) return 'unix';
  return number >= 1e11 && number < 5e12 ? 'unix-ms' : undefined;
}

export function parseTimeNumber(cell: string, kind: TimeNumber): Stamp | undefined {
  if (!NUMBER.test(cell)) return undefined;
  if (kind === 'digits') {
    const [, year, month = '01', day = '01', clock] = DIGITS.exec(cell) ?? [];
    const written = year && parseWritten(`${year}${month}${day}T${clock ?? '00'}`);
    return written ? stampOf({ ...written, clock: clock ? written.clock : undefined }) : undefined;
  }
  const number = Number(cell.replace(',', '.'));
  const isInstant = kind === 'unix' || kind === 'unix-ms';
  // A spreadsheet saves too few digits of a day for anything finer than seconds.
  const time = isInstant
    ? Math.round(kind === 'unix' ? number * 1000 : number)
    : SERIAL_EPOCHS[kind] + Math.round((number * DAY) / 1000) * 1000;
  return Math.abs(time) < LATEST ? { time, isInstant, isDate: false } : undefined;
}

/** Nothing if there is no such date. */
export function stampOf({ fields, order = 'ymd', clock, offset }: Written): Stamp | undefined {
  const time = midnightOf(fields, order) + (clock ?? 0) - (offset ?? 0);
  return Number.isNaN(time) ? undefined : { time, isInstant: offset !== undefined, isDate: clock === undefined };
}
