import { quote } from '../../read/wording.ts';
import { bodyOf } from './body.ts';
import { DATE_ORDERS, type DateOrder } from './choices.ts';
import { midnightOf, parseWritten } from './dates.ts';
import type { Source } from './source.ts';
import type { Table } from './table.ts';

/** Reads as much of the file as it takes to tell the order in dates such as `01/02/2024`, of which `text` is the first. */
export async function findDateOrder(source: Source, table: Table, text: string, line: number): Promise<DateOrder> {
  let orders: DateOrder[] = [...DATE_ORDERS];
  const [firsts, lasts] = [new Set<string>(), new Set<string>()];
  let previous = '';
  for await (const rows of bodyOf(source, table)) {
    for (const { cells } of rows) {
      const cell = table.time.textOf(cells);
      if (cell === previous) continue;
      previous = cell;
      const written = parseWritten(cell);
      if (!written || written.order) continue;
      const possible = orders.filter((order) => !Number.isNaN(midnightOf(written.fields, order)));
      // A date that is wrong in every order is reported when its row is read.
      if (possible.length > 0) orders = possible;
      if (orders.length === 1) return orders[0];
      firsts.add(written.fields[0]);
      lasts.add(written.fields[2]);
    }
  }

  // A year of two digits could come first, but not in a file with more such years than days.
  const hasDashes = /^\d+-/.test(text);
  if (firsts.size > lasts.size || (!hasDashes && firsts.size === lasts.size)) {
    orders = orders.filter((order) => order !== 'ymd');
  }
  // Where dates are written with points, the day comes first.
  if (/^\D*\d+\./.test(text) && orders.includes('dmy')) return 'dmy';
  if (orders.length === 1) return orders[0];
  const flags = orders.map((order) => `--date-order ${order}`).join(' or ');
  throw source.error(
    line,
    `${quote(text)} is ambiguous: no date in the file tells its day from its month; give ${flags}.`,
  );
}
