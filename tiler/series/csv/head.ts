import { isWrittenDate } from './dates.ts';
import { type Row, rowsOf } from './rows.ts';
import type { Source } from './source.ts';
import { textOf } from './text.ts';
import { timeNumberOf } from './time-numbers.ts';

/** If several do about as well, the earlier wins: a comma is the likeliest to be part of a cell or a title. */
const SEPARATORS = ['\t', ';', '|', ','];
const DECLARATION = /^"?sep=(.)"?[,;\t]*$/i;
const HEAD_LINES = 200;
const HEAD_LENGTH = 4 * 2 ** 20;
const HEAD_CELLS = 1_000_000;
/** Enough to get past a title and a row of units, however wide they are. */
const LEAST_ROWS = 6;
const LINE_START = 1000;

/** The start of a file, from which its form is told. */
export interface Head {
  separator: string;
  rows: Row[];
}

export async function readHead(source: Source): Promise<Head> {
  const lines = await firstLines(source);
  const declared = DECLARATION.exec(lines[0])?.[1];
  const separator = declared ?? likeliestSeparator(lines);
  const rows: Row[] = [];
  let cells = 0;
  for await (const batch of rowsOf(source, separator)) {
    for (const row of batch) {
      if (declared && row.line === 1) continue;
      cells += row.cells.length;
      if (rows.push(row) === HEAD_LINES || (cells > HEAD_CELLS && rows.length >= LEAST_ROWS))
        return { separator, rows };
    }
  }
  return { separator, rows };
}

async function firstLines(source: Source): Promise<string[]> {
  let text = '';
  for await (const piece of textOf(source)) {
    text += piece;
    if (text.length > HEAD_LENGTH || text.split('\n', HEAD_LINES).length === HEAD_LINES) break;
  }
  return text.split('\n', HEAD_LINES).map((line) => line.slice(0, LINE_START));
}

/** The one that sets a time apart in the most lines, or else that splits the most. */
function likeliestSeparator(lines: string[]): string {
  const scores = SEPARATORS.map((separator) => {
    let score = 0;
    for (const line of lines) {
      const cells = line.split(separator).map((cell) => cell.replaceAll('"', '').trim());
      if (cells.length < 2) continue;
      score += cells.some(isWrittenDate) ? 1 : cells.some(timeNumberOf) ? 0.75 : 0.05;
    }
    return score;
  });
  return SEPARATORS[scores.findIndex((score) => score >= Math.max(...scores) / 2)];
}
