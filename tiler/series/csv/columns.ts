import { listSome, quote } from '../../read/wording.ts';
import type { Outline } from './header.ts';
import type { Ids } from './ids.ts';
import { isGap, isNumber } from './numbers.ts';
import type { Row } from './rows.ts';
import type { Source } from './source.ts';
import { fold, roleOf } from './words.ts';

/** A column, as the file's first rows show it. */
export class Column {
  readonly index: number;
  readonly heading: string;
  readonly #body: Row[];
  readonly #missing: string[];

  constructor(index: number, { header, body }: Outline, missing: string[]) {
    this.index = index;
    this.heading = header?.cells[index] ?? '';
    this.#body = body;
    this.#missing = missing;
  }

  get name(): string {
    return `column ${this.heading ? quote(this.heading) : this.index + 1}`;
  }

  cells(): string[] {
    return this.#body.map(({ cells }) => cells[this.index] ?? '');
  }

  isEmpty(): boolean {
    return !this.cells().some(Boolean);
  }

  shareOfKnown(ids: Ids): number {
    return this.cells().filter((cell) => ids.isKnown(cell)).length / this.#body.length;
  }

  /** It holds words, and no number. */
  isText(): boolean {
    const cells = this.cells();
    return !cells.some(isNumber) && cells.some((cell) => !isGap(cell) && !this.#missing.includes(cell));
  }
}

export function columnsOf(outline: Outline, width: number, source: Source): Column[] {
  const { missing = [] } = source.options;
  return Array.from({ length: width }, (_, index) => new Column(index, outline, missing));
}

/** The id and the value among the columns of a long table that are not its time. */
export function longColumnsOf(
  outline: Outline,
  all: Column[],
  source: Source,
  ids: Ids,
): { id: Column; value: Column } {
  const { line } = outline.header ?? outline.body[0];
  const columns = all.filter((column) => column.heading || !column.isEmpty());
  const listed = (some: Column[]): string =>
    listSome(
      some.map(({ name }) => name),
      6,
    );
  const named = (wanted: string | undefined, flag: string): Column | undefined => {
    if (wanted === undefined) return undefined;
    const column =
      columns.find(({ heading }) => fold(heading) === fold(wanted)) ??
      all.find(({ index }) => index + 1 === Number(wanted));
    if (column) return column;
    throw source.error(line, `there is no column ${quote(wanted)}; give ${flag} one of ${listed(columns)}.`);
  };
  const givenId = named(source.options.idColumn, '--id-column');
  const givenValue = named(source.options.valueColumn, '--value-column');
  if (columns.length < 2) {
    throw source.error(
      line,
      'a table needs an id, a time and a value, or a header with an id above each column; add what is missing.',
    );
  }

  const id =
    givenId ??
    likeliestId(
      columns.filter((column) => column !== givenValue),
      ids,
    );
  if (givenValue) return { id, value: givenValue };
  const others = columns.filter((column) => column !== id);
  // A column without a heading, among columns with one, numbers the rows.
  const numeric = others.filter((column) => !column.isText() && (column.heading || !outline.header));
  const headed = others.filter(({ heading }) => roleOf(heading) === 'value');
  const unnamed = numeric.filter(({ heading }) => roleOf(heading) === undefined);
  const value = [others, headed, numeric, unnamed].find((some) => some.length === 1)?.[0];
  if (value) return { id, value };
  const choices = listed(numeric.length ? numeric : others);
  throw source.error(line, `the values could be in ${choices}; choose with --value-column.`);
}

/** The city's own ids count most, then the heading, then being text. In a tie the first wins. */
function likeliestId(columns: Column[], ids: Ids): Column {
  const scores = columns.slice(0, 200).map((column) => {
    const known = column.shareOfKnown(ids);
    const role = roleOf(column.heading);
    if (role === 'value') return -1;
    // Small numbers are ids in some cities, so there the heading counts for more.
    const weight = column.cells().every((cell) => /^\d{0,4}$/.test(cell)) ? 1.5 : 4;
    return (known > 0 ? (weight * (1 + known)) / 2 : 0) + (role === 'id' ? 2 : 0) + (column.isText() ? 0.5 : 0);
  });
  return columns[scores.indexOf(Math.max(...scores))];
}
