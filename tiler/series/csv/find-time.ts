import { isWrittenDate } from './dates.ts';
import { isNumber } from './numbers.ts';
import type { CsvOptions } from './options.ts';
import type { Row } from './rows.ts';
import { parseTimeNumber, timeNumberOf } from './time-numbers.ts';
import { fold, roleOf } from './words.ts';

/** Unless it is named, the time is looked for in so many columns at either end of a row. */
const EDGE_COLUMNS = 30;
const TIME_ROLES = ['time', 'year', 'month', 'day', 'hour'];

/** What a cell may be, given the user's options. */
export interface CellTests {
  isDate(cell?: string): boolean;
  /** A date, or a number that could be a time. */
  isTime(cell?: string): boolean;
  /** The heading of a column of times. */
  isHeading(cell?: string): boolean;
}

export function testsOf({ timeColumn, timeNumbers, isKnownId }: CsvOptions): CellTests {
  // A parcel's number, such as 12-3-45, can look like a date.
  const isDate = (cell = ''): boolean => isWrittenDate(cell) && !isKnownId?.(cell);
  const heading = timeColumn === undefined || /^\d+$/.test(timeColumn) ? undefined : fold(timeColumn);
  return {
    isDate,
    isTime: (cell = '') =>
      isDate(cell) || Boolean(timeNumbers ? parseTimeNumber(cell, timeNumbers) : timeNumberOf(cell)),
    isHeading: (cell = '') => (heading ? fold(cell) === heading : TIME_ROLES.includes(roleOf(cell) ?? '')),
  };
}

/** The column that most surely holds times, or -1. In a tie the first wins. */
export function findTimeColumn(rows: Row[], { isDate, isTime, isHeading }: CellTests, options: CsvOptions): number {
  const { timeColumn, isKnownId } = options;
  if (timeColumn && /^\d+$/.test(timeColumn)) return Number(timeColumn) - 1;
  if (timeColumn) return rows.map(({ cells }) => cells.findIndex(isHeading)).find((column) => column >= 0) ?? -1;

  const scoreOf = (column: number): number => {
    const cells = rows.map((row) => row.cells[column] ?? '');
    const times = cells.filter(isTime);
    if (times.length === 0) return 0;
    const dates = times.filter(isDate).length;
    const numbers = cells.filter(isNumber).length;
    const hasDates = dates > 0 && dates >= numbers;
    if (cells.some(isHeading)) return hasDates ? 6 : 5;
    if (hasDates) return 3 + dates / rows.length;
    // Ids and values can look like years or serial days too.
    if (times.length < numbers || times.some((cell) => isKnownId?.(cell))) return 0;
    return times.every((cell) => /^\d{8}/.test(cell)) ? 2 : 1;
  };
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const columns = [...Array(width).keys()].filter((column) => column < EDGE_COLUMNS || column >= width - EDGE_COLUMNS);
  const scores = columns.map(scoreOf);
  const best = Math.max(...scores);
  return best > 0 ? columns[scores.indexOf(best)] : -1;
}
