import { quote } from '../../read/wording.ts';
import { isWrittenDate } from './dates.ts';
import { isNumber } from './numbers.ts';
import type { Row } from './rows.ts';
import type { Source } from './source.ts';
import { parseTimeNumber, timeNumberOf } from './time-numbers.ts';
import { fold, roleOf } from './words.ts';

/** The time is looked for in so many columns at either end of a row. */
const EDGE_COLUMNS = 30;
const TIME_ROLES = ['time', 'year', 'month', 'day', 'hour'];

/** A file's first rows, sorted into their parts. */
export interface Outline {
  header?: Row;
  /** The first rows of samples. There is at least one. */
  body: Row[];
  timeColumn: number;
}

/** Finds the column of times, and by it the place where titles and headings end and samples begin. */
export function outlineOf(rows: Row[], source: Source): Outline {
  if (rows.length === 0) throw source.error(undefined, 'the file is empty.');
  const { timeColumn: wanted, timeNumbers } = source.options;
  const isTime = (cell = ''): boolean =>
    isWrittenDate(cell) || Boolean(timeNumbers ? parseTimeNumber(cell, timeNumbers) : timeNumberOf(cell));
  const isHeading = (cell = ''): boolean =>
    wanted ? fold(cell) === fold(wanted) : TIME_ROLES.includes(roleOf(cell) ?? '');

  const scoreOf = (column: number): number => {
    const cells = rows.map((row) => row.cells[column] ?? '');
    const times = cells.filter(isTime);
    if (times.length === 0) return 0;
    // Ids and values can look like years or serial days, but seldom like anything else.
    const isSure = times.filter(isWrittenDate).length > times.length / 2;
    const isLong = times.every((cell) => /^\d{8}/.test(cell) && !source.options.isKnownId?.(cell));
    if (cells.some(isHeading)) return isSure ? 6 : 5;
    if (wanted) return 0;
    if (isSure) return 3 + times.length / rows.length;
    return times.length < cells.filter(isNumber).length ? 0 : isLong ? 2 : column === 0 ? 1 : 0.5;
  };
  const columns = candidateColumns(rows, wanted && isHeading);
  const scores = columns.map(scoreOf);
  const best = Math.max(0, ...scores);
  const timeColumn = best > 0 ? columns[scores.indexOf(best)] : Number(wanted) - 1;

  const headed = widest(rows.filter(({ cells }) => isHeading(cells[timeColumn]) && !cells.some(isWrittenDate)));
  let start = rows.findIndex(
    ({ line, cells }) => line > (headed?.line ?? 0) && isTime(cells[timeColumn]) && (headed || filled(cells) > 1),
  );
  if (start < 0) throw noTimes(rows, source, isHeading);
  const header = headed ?? widest(rows.slice(0, start).filter(({ cells }) => cells.slice(1).some(Boolean)));
  if (header && header.cells.filter(isWrittenDate).length > 1) throw timesAcross(header, source);
  // A row with numbers below the header is a sample with a faulty time, not a row of units.
  while (header && rows[start - 1] !== header && rows[start - 1].cells.some(isNumber)) start--;

  const skipped = rows.slice(0, start).filter((row) => row !== header);
  if (skipped.length > 0) {
    const more = skipped.length > 1 ? ` and ${skipped.length - 1} more before line ${rows[start].line}` : '';
    source.warn('title', skipped[0].line, `skipped ${showRow(skipped[0])}${more} as a title or units.`);
  }
  return { header, body: rows.slice(start), timeColumn };
}

export function filled(cells: string[]): number {
  return cells.reduce((count, cell) => count + (cell ? 1 : 0), 0);
}

export function showRow({ cells }: Row): string {
  return quote(cells.slice(0, 30).filter(Boolean).join(' '));
}

function candidateColumns(rows: Row[], isNamed: ((cell: string) => boolean) | '' | undefined): number[] {
  if (isNamed) return [...new Set(rows.map(({ cells }) => cells.findIndex(isNamed)))].filter((column) => column >= 0);
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  return [...Array(width).keys()].filter((column) => column < EDGE_COLUMNS || column >= width - EDGE_COLUMNS);
}

/** The first of the rows with the most different cells: units repeat, and titles are short. */
function widest(rows: Row[]): Row | undefined {
  const sizes = rows.map(({ cells }) => new Set(cells).add('').size);
  return rows[sizes.indexOf(Math.max(...sizes))];
}

function timesAcross(row: Row, source: Source): Error {
  return source.error(row.line, 'the times run along this row; transpose the table, so that they run down a column.');
}

function noTimes(rows: Row[], source: Source, isHeading: (cell: string) => boolean): Error {
  if (rows.every(({ cells }) => cells.length === 1)) {
    return source.error(rows[0].line, 'found one column only; separate columns by commas, semicolons, tabs or pipes.');
  }
  const across = rows.find(({ cells }) => cells.filter((cell) => isWrittenDate(cell) || timeNumberOf(cell)).length > 1);
  const header = rows.find(({ cells }) => cells.some(isHeading));
  const { timeColumn } = source.options;
  if (!header && timeColumn)
    return source.error(rows[0].line, `no column ${quote(timeColumn)} holds times; check --time-column.`);
  if (!header && across) return timesAcross(across, source);
  const first = rows.find(({ line }) => line > (header ?? rows[0]).line);
  if (!first) return source.error(rows[0].line, 'there are no samples below this line.');
  const found = header ? `${quote(first.cells[header.cells.findIndex(isHeading)])} is no time` : 'found no times';
  return source.error(first.line, `${found}; write them as 2024-03-31 14:00, or give --time-column or --time-numbers.`);
}
