import { listSome, quote } from '../../read/wording.ts';
import type { Layout } from './choices.ts';
import { type Column, columnsOf, longColumnsOf } from './columns.ts';
import { isWrittenDate } from './dates.ts';
import type { Head } from './head.ts';
import { type Outline, outlineOf } from './header.ts';
import type { Ids } from './ids.ts';
import type { Row } from './rows.ts';
import type { Source } from './source.ts';
import { type TimeColumns, timeColumnsOf } from './time-columns.ts';
import { roleOf } from './words.ts';

/** What is where in a file. Columns count from 0. */
export interface Table {
  separator: string;
  layout: Layout;
  header?: Row;
  firstLine: number;
  /** Cells beyond so many must be empty. */
  width: number;
  time: TimeColumns;
  /** In the long layout. */
  idColumn?: number;
  valueColumns: number[];
  /** In the wide layout, the building of each value column. */
  buildings: string[];
  /** Columns between the others that have no heading, and must stay empty. */
  blankColumns: number[];
}

export function tableOf({ separator, rows }: Head, source: Source, ids: Ids): Table {
  const outline = outlineOf(rows, source);
  const { header, body } = outline;
  const time = timeColumnsOf(outline);
  const width = header
    ? Math.max(header.cells.findLastIndex(Boolean), ...time.columns) + 1
    : Math.min(...body.slice(0, 3).map(({ cells }) => Math.max(cells.length, 3)));
  const columns = columnsOf(outline, width, source).filter(({ index }) => !time.columns.includes(index));
  const layout = source.options.layout ?? layoutOf(outline, columns, source, ids);
  const table = { separator, layout, header, firstLine: body[0].line, width, time, buildings: [], blankColumns: [] };

  if (layout === 'long') {
    const { id, value } = longColumnsOf(outline, columns, source, ids);
    warnOfUnused(
      columns.filter((column) => column !== id && column !== value && !column.isEmpty()),
      source,
    );
    if (!header)
      source.warn('header', body[0].line, `no header; took ${id.name} for ids and ${value.name} for values.`);
    return { ...table, idColumn: id.index, valueColumns: [value.index] };
  }

  if (!header) throw source.error(body[0].line, "a wide table needs a header with the buildings' ids; add one.");
  const isBuilding = (column: Column): boolean =>
    column.heading !== '' && (ids.isKnown(column.heading) || !column.isText());
  const used = columns.filter(isBuilding);
  if (used.length === 0) throw source.error(header.line, 'no column holds values; check the file, or give --layout.');
  const others = columns.filter((column) => !isBuilding(column));
  const isBlank = ({ heading, index }: Column): boolean => heading === '' && index > outline.timeColumn;
  warnOfUnused(
    others.filter((column) => !column.isEmpty() && !isBlank(column)),
    source,
  );
  const buildings = used.map(({ heading }) => ids.of(heading, header.line));
  const seen = new Set<string>();
  const twice = buildings.find((id) => seen.size === seen.add(id).size);
  if (twice) throw source.error(header.line, `two columns are headed ${quote(twice)}; remove or rename one.`);
  const blankColumns = others.filter(isBlank).map(({ index }) => index);
  return { ...table, valueColumns: used.map(({ index }) => index), buildings, blankColumns };
}

function layoutOf({ header }: Outline, columns: Column[], source: Source, ids: Ids): Layout {
  if (!header || source.options.idColumn || source.options.valueColumn) return 'long';
  if (columns.some(({ heading }) => ids.isKnown(heading))) return 'wide';
  const first = columns.slice(0, 50);
  if (first.some(({ heading }) => roleOf(heading) === 'id' || roleOf(heading) === 'value')) return 'long';
  if (columns.length < 2) return 'wide';
  if (first.some((column) => column.shareOfKnown(ids) > 0.5)) return 'long';
  const hasNames = first.some((column) => column.isText() && !column.cells().some(isWrittenDate));
  return hasNames && columns.length <= 4 ? 'long' : 'wide';
}

function warnOfUnused(columns: Column[], source: Source): void {
  const names = columns.map(({ name }) => name);
  if (names.length > 0) source.warn('unused', undefined, `did not read ${listSome(names, 5)}.`);
}
