import { quote } from '../../read/wording.ts';
import { bodyOf } from './body.ts';
import { DECIMALS, type Decimal } from './choices.ts';
import { isGap, isNumber, parseNumber } from './numbers.ts';
import type { Row } from './rows.ts';
import type { Source } from './source.ts';
import type { Table } from './table.ts';

const USUAL_SENTINEL = /^-9999*([.,](0+|9+))?$/;

interface Witness {
  line: number;
  cell: string;
}

/** Turns cells into values, with one decimal mark for the whole file. */
export class Values {
  readonly #source: Source;
  readonly #table: Table;
  readonly #missing: Set<string>;
  #decimal?: Decimal;
  #proof?: Witness;
  #doubt?: Witness;

  constructor(source: Source, table: Table) {
    this.#source = source;
    this.#table = table;
    this.#missing = new Set(source.options.missing);
    this.#decimal = source.options.decimal;
  }

  /** To be called before rows are read. If they leave it open what `1,234` is, it reads on until a cell tells. */
  async prepare(rows: Row[]): Promise<void> {
    if (this.#decimal || this.#learn(rows) || !this.#doubt) return;
    for await (const ahead of bodyOf(this.#source, this.#table)) if (this.#learn(ahead)) return;

    const { line, cell } = this.#doubt;
    const { separator } = this.#table;
    const mark = cell.includes(',') ? 'comma' : 'point';
    const doubt = `the ${mark} in ${quote(cell)} could mark decimals or thousands`;
    if (mark !== (separator === ';' ? 'comma' : 'point')) {
      throw this.#source.error(line, `${doubt}; give --decimal point or --decimal comma.`);
    }
    if (separator !== ',') this.#source.warn('decimal', line, `${doubt}; took decimals, which --decimal changes.`);
    this.#decimal = mark;
  }

  /** NaN for a gap. */
  of(cell: string | undefined, line: number, column: number): number {
    if (!cell || (this.#missing.size > 0 && this.#isMissing(cell))) return Number.NaN;
    const value = parseNumber(cell, this.#decimal ?? 'point');
    if (value === undefined) {
      if (isGap(cell)) return Number.NaN;
      throw this.#source.error(line, `${quote(cell)} in column ${column + 1} ${this.#faultOf(cell)}.`);
    }
    if (value <= -999 && USUAL_SENTINEL.test(cell)) {
      this.#source.warn('sentinel', line, `read ${cell} as a value; if it marks a gap, give --missing=${cell}.`);
    }
    return value;
  }

  /** `-9999` also stands for `-9999.0`. */
  #isMissing(cell: string): boolean {
    return this.#missing.has(cell) || (cell.endsWith('0') && this.#missing.has(cell.replace(/[.,]0+$/, '')));
  }

  /** Whether a cell of these rows can be read with one mark only. */
  #learn(rows: Row[]): boolean {
    for (const { line, cells } of rows) {
      for (const column of this.#table.valueColumns) {
        const cell = cells[column] ?? '';
        if (!(cell.includes('.') || cell.includes(',')) || this.#isMissing(cell)) continue;
        const possible = DECIMALS.filter((decimal) => parseNumber(cell, decimal) !== undefined);
        if (possible.length === 2) this.#doubt ??= { line, cell };
        if (possible.length !== 1) continue;
        this.#decimal = possible[0];
        this.#proof = { line, cell };
        return true;
      }
    }
    return false;
  }

  #faultOf(cell: string): string {
    if (isNumber(cell)) {
      const proof = this.#proof ? `${quote(this.#proof.cell)} in line ${this.#proof.line}` : '--decimal';
      return `does not fit the decimal ${this.#decimal} of ${proof}; write all numbers alike`;
    }
    if (/\d ?[%°€$£\p{L}]|^[€$£]/u.test(cell)) return 'is not a plain number; save the column without its unit';
    return 'is no number; correct it, or name it with --missing if it marks a gap';
  }
}
