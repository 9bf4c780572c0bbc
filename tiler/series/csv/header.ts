import { quote } from '../../read/wording.ts';
import { type CellTests, findTimeColumn, testsOf } from './find-time.ts';
import { isNumber } from './numbers.ts';
import type { Row } from './rows.ts';
import type { Source } from './source.ts';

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
  const tests = testsOf(source.options);
  const { isDate, isTime, isHeading } = tests;
  const timeColumn = findTimeColumn(rows, tests, source.options);
  const tabular = rows.filter(({ cells }) => cells.findLastIndex(Boolean) > 0);

  const headed = widest(tabular.filter(({ cells }) => isHeading(cells[timeColumn]) && !cells.some(isDate)));
  const timed = rows.filter(({ line, cells }) => line > (headed?.line ?? 0) && isTime(cells[timeColumn]));
  // A date alone, above the table, is part of its title.
  const first = timed.find(({ line }) => line >= tabular[0]?.line);
  if (!first) throw noTimes(rows, source, tests);
  // Without a header, a first sample with a faulty time must not pass for one.
  const isFaulty = ({ cells }: Row): boolean => /^\d/.test(cells[timeColumn] ?? '') && cells.some(isNumber);
  const header = headed ?? widest(tabular.filter((row) => row.line < first.line && !isFaulty(row)));
  if (!headed && timed.length === 1 && first !== rows.at(-1) && first.cells.filter(isDate).length > 1) {
    throw timesAcross(first, source);
  }
  let start = rows.indexOf(first);
  // A row with numbers below the header is a sample with a faulty time, not a row of units.
  const isSample = (row: Row): boolean => (header ? row !== header && row.cells.some(isNumber) : isFaulty(row));
  while (start > 0 && tabular.includes(rows[start - 1]) && isSample(rows[start - 1])) start--;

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

/** The first of the rows with the most different cells: units repeat, and titles are short. */
function widest(rows: Row[]): Row | undefined {
  const sizes = rows.map(({ cells }) => new Set(cells).add('').size);
  return rows[sizes.indexOf(Math.max(...sizes))];
}

function timesAcross(row: Row, source: Source): Error {
  return source.error(row.line, 'the times run along this row; transpose the table, so that they run down a column.');
}

function noTimes(rows: Row[], source: Source, { isTime, isHeading }: CellTests): Error {
  if (rows.every(({ cells }) => cells.length === 1)) {
    return source.error(rows[0].line, 'found one column only; separate columns by commas, semicolons, tabs or pipes.');
  }
  const across = rows.find(({ cells }) => cells.filter(isTime).length > 1);
  const header = rows.find(({ cells }) => cells.some(isHeading));
  const { timeColumn } = source.options;
  if (!header && timeColumn) {
    return source.error(rows[0].line, `no column ${quote(timeColumn)} holds times; check --time-column.`);
  }
  if (!header && across) return timesAcross(across, source);
  const first = rows.find(({ line }) => line > (header ?? rows[0]).line);
  if (!first) return source.error(rows[0].line, 'there are no samples below this line.');
  const found = header ? `${quote(first.cells[header.cells.findIndex(isHeading)])} is no time` : 'found no times';
  return source.error(
    first.line,
    `${found}; write times as 2024-03-31 14:00, or give --time-column or --time-numbers.`,
  );
}
