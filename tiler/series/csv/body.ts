import { quote } from '../../read/wording.ts';
import { isWrittenDate } from './dates.ts';
import { filled, showRow } from './header.ts';
import { type Row, rowsOf } from './rows.ts';
import type { Source } from './source.ts';
import type { Table } from './table.ts';
import { isTotalLabel } from './words.ts';

/** The rows of samples, without totals, comments, repeated headers and closing notes. */
export async function* bodyOf(
  source: Source,
  table: Table,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<Row[]> {
  const [timeColumn] = table.time.columns;
  let note: Row | undefined;

  const skip = (row: Row, kind: string): false => {
    source.warn(kind, row.line, `skipped ${showRow(row)}, and any like it, as ${kind}.`);
    return false;
  };

  const isSample = (row: Row): boolean => {
    const { line, cells } = row;
    if (line < table.firstLine) return false;
    const time = cells[timeColumn] ?? '';
    const startsWithDigit = time >= '0' && time < ':';
    if (!startsWithDigit && !isWrittenDate(time)) {
      if (table.header?.cells.every((cell, i) => cell === (cells[i] ?? ''))) return skip(row, 'a repeated header');
      if (cells.slice(0, timeColumn + 3).some(isTotalLabel)) return skip(row, 'a line of totals');
      if (/^#+(\s|$)/.test(cells[0])) return skip(row, 'a comment');
      if (filled(cells) === 1) {
        note ??= row;
        return false;
      }
    }
    if (note) throw source.error(note.line, `${showRow(note)} stands among the samples and has no time; remove it.`);
    checkWidth(row, table, source);
    return true;
  };

  for await (const rows of rowsOf(source, table.separator, onProgress)) yield rows.filter(isSample);
  if (note) skip(note, 'a closing note');
}

function checkWidth({ line, cells }: Row, { width, blankColumns, separator }: Table, source: Source): void {
  if (cells.length < width) {
    source.warn('short', line, `the row has ${cells.length} of ${width} cells; in such rows the rest are gaps.`);
  }
  const last = cells.length > width ? cells.findLastIndex(Boolean) : 0;
  const stray = last >= width ? last : blankColumns.find((column) => cells[column]);
  if (stray === undefined) return;
  const cure = separator === ',' ? 'give it one, or quote cells that hold a comma' : 'give it one';
  throw source.error(line, `${quote(cells[stray])} is in column ${stray + 1}, which has no heading; ${cure}.`);
}
