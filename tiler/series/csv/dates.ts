import { DATE_ORDERS, type DateOrder } from './choices.ts';
import { fold, monthOf } from './words.ts';

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

/** A time as it is written. */
export interface Written {
  /** The date's three numbers, in their order in the cell. */
  fields: string[];
  /** Set where the spelling leaves no doubt. */
  order?: DateOrder;
  /** Milliseconds since midnight. */
  clock?: number;
  /** Milliseconds ahead of UTC. */
  offset?: number;
}

const OFFSET = String.raw`z|utc|gmt|ce[s]?t|me[s]?z|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?`;
const CLOCK = new RegExp(
  String.raw`^(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.? ?m\.?|uhr|h)? ?(${OFFSET})?(?: utc)?$`,
);
const ZONE_HOURS: Record<string, number> = { cet: 1, mez: 1, cest: 2, mesz: 2 };
const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|[a-z]+(?:tag|dag|di|woch)|[a-z]{2})\.?,? /;
const THEN_CLOCK = '(?:(?:t|_|,? (?:at |um |- )?)(.+))?$';

const NUMERIC = new RegExp(String.raw`^(\d{4}|\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d?)\.?${THEN_CLOCK}`);
const DAY_NAME = new RegExp(
  String.raw`^(\d{4}|\d\d?)(?:st|nd|rd|th|er|\.)?[-/ ]?(?:de |of )?([a-z]+)\.?,?[-/ ]?(?:de )?(\d{4}|\d\d?)${THEN_CLOCK}`,
);
const NAME_DAY = new RegExp(String.raw`^([a-z]+)\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)${THEN_CLOCK}`);
const BASIC = /^(\d{4})(\d\d)(\d\d)[t _](\d\d|\d(?=:)):?(\d\d)?:?(\d\d)?(.*)$/;

/** Takes a cell apart, without asking whether the date exists. Bare numbers are not its job. */
export function parseWritten(cell: string): Written | undefined {
  if (cell.length > 80) return undefined;
  const text = fold(cell).replace(/\s+/g, ' ').replace(/[−–]/g, '-').replace(/^'/, '').replace(WEEKDAY, '');
  let match = NUMERIC.exec(text);
  if (match) return withClock(match.slice(1, 4), match[1].length === 4 ? 'ymd' : undefined, match[4]);
  match = BASIC.exec(text);
  if (match)
    return withClock(match.slice(1, 4), 'ymd', `${match[4]}:${match[5] ?? '00'}:${match[6] ?? '00'}${match[7]}`);
  match = DAY_NAME.exec(text);
  if (match && match[2] !== 'q') return withName(match[1], match[2], match[3], match[4]);
  match = NAME_DAY.exec(text);
  if (match) return withName(match[2], match[1], match[3], match[4]);
  return parseMonth(text);
}

function parseMonth(text: string): Written | undefined {
  const [, year, month] = /^(\d{4})[-/m ](\d\d?|[a-z]+)$/.exec(text) ?? [];
  if (year) return withName(year, month, '1');
  const [, quarterYear, quarter] = /^(\d{4})[- ]?q([1-4])$/.exec(text) ?? [];
  if (quarter) return withName(quarterYear, String(3 * Number(quarter) - 2), '1');
  // `Jan-24` is how spreadsheets show a month. `1.2024` could be a value, so there the month needs two digits.
  const match =
    /^([a-z]+)\.?[-/ ](\d{4}|\d\d)$/.exec(text) ?? /^(\d\d?(?=[-/])|0[1-9]|1[0-2])[-/.]((?:19|20)\d\d)$/.exec(text);
  return match ? withName('1', match[1], match[2]) : undefined;
}

function withName(first: string, name: string, last: string, clock?: string): Written | undefined {
  const month = Number(name) || monthOf(name);
  if (!month || month > 12) return undefined;
  return withClock([first, String(month), last], first.length === 4 ? 'ymd' : 'dmy', clock);
}

function withClock(fields: string[], order: DateOrder | undefined, text?: string): Written | undefined {
  if (text === undefined) return { fields, order };
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [hour, minute, second] = [1, 2, 3].map((i) => Number(match[i] ?? 0));
  const [fraction = '0', half, zone] = match.slice(4);
  const hours = half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour;
  const clock = hours * HOUR + minute * 60_000 + second * 1000 + Math.round(Number(`0.${fraction}`) * 1000);
  const offset = zone === undefined ? undefined : offsetOf(zone);
  if (minute > 59 || second > 59 || clock > DAY || (half && hour > 12) || Number.isNaN(offset)) return undefined;
  return { fields, order, clock, offset };
}

function offsetOf(zone: string): number {
  const [, sign, hours, minutes = 0] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (!sign) return (ZONE_HOURS[zone] ?? 0) * HOUR;
  if (Number(hours) > 14 || Number(minutes) > 59) return Number.NaN;
  return (sign === '+' ? 1 : -1) * (Number(hours) * HOUR + Number(minutes) * 60_000);
}

/** Midnight in UTC, or NaN if the fields are no date in this order. Years of two digits run from 1969 to 2068. */
export function midnightOf(fields: string[], order: DateOrder): number {
  const [years, months, days] = [...'ymd'].map((field) => fields[order.indexOf(field)]);
  const [written, month, day] = [years, months, days].map(Number);
  const year = years.length === 2 ? written + (written < 69 ? 2000 : 1900) : written;
  const time = Date.UTC(year, month - 1, day);
  return year >= 1000 && month >= 1 && month <= 12 && new Date(time).getUTCDate() === day ? time : Number.NaN;
}

export function isWrittenDate(cell: string): boolean {
  const written = parseWritten(cell);
  return written !== undefined && DATE_ORDERS.some((order) => !Number.isNaN(midnightOf(written.fields, order)));
}

/** Whether a cell is a time of day alone. */
export function isClock(cell: string): boolean {
  return /:|m\.?$/i.test(cell) && CLOCK.test(fold(cell));
}

export function isOffset(cell: string): boolean {
  return new RegExp(`^(${OFFSET})$`, 'i').test(cell) && /[a-z:]/i.test(cell);
}

/** A reading of a clock, for a message. */
export function showReading(reading: number): string {
  return new Date(reading).toISOString().slice(0, 16).replace('T', ' ');
}
