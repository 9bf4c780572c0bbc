import { quote } from '../../read/wording.ts';
import type { DateOrder, TimeNumber } from './choices.ts';
import { findDateOrder } from './date-order.ts';
import { parseWritten, showReading } from './dates.ts';
import { detached, type Source } from './source.ts';
import type { Table } from './table.ts';
import { parseTimeNumber, type Stamp, stampOf, timeNumberOf } from './time-numbers.ts';

/** A long table repeats its times for every building. This holds years of quarter hours. */
const MOST_REMEMBERED = 200_000;
const ORDER_NAMES = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' };

/** Turns cells into stamps, with one order of dates and one kind of number for the whole file. */
export class Stamps {
  readonly #source: Source;
  readonly #table: Table;
  readonly #stamps = new Map<string, Stamp>();
  #order?: DateOrder;
  #numbers?: TimeNumber;

  constructor(source: Source, table: Table) {
    this.#source = source;
    this.#table = table;
    this.#order = source.options.dateOrder;
    this.#numbers = source.options.timeNumbers;
  }

  /** Nothing if the order of dates must be found first, which `lookAhead` does. */
  of(text: string, line: number): Stamp | undefined {
    let stamp = this.#stamps.get(text);
    if (stamp) return stamp;
    stamp = this.#parse(text, line);
    if (this.#stamps.size === MOST_REMEMBERED) this.#stamps.clear();
    if (stamp) this.#stamps.set(detached(text), stamp);
    return stamp;
  }

  async lookAhead(text: string, line: number): Promise<Stamp> {
    this.#order = await findDateOrder(this.#source, this.#table, text, line);
    return this.#parse(text, line) as Stamp;
  }

  #parse(text: string, line: number): Stamp | undefined {
    const written = parseWritten(text);
    if (!written) return this.#parseNumber(text, line);
    const order = written.order ?? this.#order;
    if (!order) return undefined;
    const stamp = stampOf({ ...written, order });
    if (!stamp) {
      const cure = written.order ? 'correct it' : 'write all dates alike, or check --date-order';
      throw this.#source.error(line, `${quote(text)} is no date in the order ${ORDER_NAMES[order]}; ${cure}.`);
    }
    if (written.fields[order.indexOf('y')].length === 2) {
      this.#source.warn('year', line, `the year has two digits; read ${quote(text)} as ${showReading(stamp.time)}.`);
    }
    return stamp;
  }

  #parseNumber(text: string, line: number): Stamp {
    const source = this.#source;
    const isGiven = source.options.timeNumbers !== undefined;
    const likely = isGiven ? this.#numbers : timeNumberOf(text);
    this.#numbers ??= likely;
    // Now and then a count of seconds looks like a date and an hour.
    const fits = likely === this.#numbers || (likely === 'digits' && text.length >= 10);
    const stamp = this.#numbers && fits ? parseTimeNumber(text, this.#numbers) : undefined;
    if (!stamp) throw source.error(line, `${faultOf(text)}.`);
    if (!isGiven && (this.#numbers === 'serial' || (this.#numbers === 'digits' && text.length >= 10))) {
      source.warn('numbers', line, `read ${text} as ${showReading(stamp.time)}; --time-numbers changes that.`);
    }
    return stamp;
  }
}

function faultOf(text: string): string {
  if (text === '') return 'the time is empty; fill it in on every row';
  if (/^\d[.,]?\d*E\+\d+$/i.test(text)) return `a spreadsheet has rounded the time to ${text}; save all its digits`;
  if (/^[\d.,]+$/.test(text)) return `${quote(text)} is not a time like the others; correct it, or give --time-numbers`;
  if (/\d ?(?![AP]M)[A-Z]{3,4}$/.test(text)) {
    return `the zone in ${quote(text)} has several meanings; write an offset, or remove it and give --time-zone`;
  }
  return `${quote(text)} is no time; write it as 2024-03-31 14:00`;
}
