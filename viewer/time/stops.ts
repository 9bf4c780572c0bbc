import { TimeZone } from '../../tiler/geo/time-zone.ts';
import type { SeriesInfo } from '../../tiler/series/info.ts';

const DAY_MS = 86_400_000;
const MONTH_MS = 30.436875 * DAY_MS;

/** The times at which the playhead can rest, numbered from 0 to `last`. */
export interface Stops {
  last: number;
  timeOf(stop: number): number;
  nearest(time: number): number;
}

type Span = Pick<SeriesInfo, 'from' | 'to' | 'step' | 'timeZone'>;

/** Days and months differ in length, so even steps would drift, and show one of them twice or skip another. */
export function stopsOf(span: Span): Stops {
  const { from, to, step } = span;
  const stops = (last: number, length: number, timeOf: Stops['timeOf']): Stops => ({
    last,
    timeOf,
    nearest: (time) => Math.min(Math.max(Math.round((time - from) / length) || 0, 0), last),
  });
  for (const [length, timeOf] of calendarsOf(span)) {
    const last = Math.round((to - from) / length);
    if (timeOf(last) === to) return stops(last, length, timeOf);
  }
  return stops(Math.ceil((to - from) / step), step, (stop) => Math.min(from + stop * step, to));
}

/** The ways to count on the zone's calendar that suit the step, each with its mean length. */
function calendarsOf({ from, step, timeZone }: Span): [length: number, timeOf: Stops['timeOf']][] {
  const zone = new TimeZone(timeZone);
  const first = from + zone.offsetAt(from);
  const instantOf = (reading: number): number => zone.instantsOf(reading)[0] ?? reading - zone.offsetAt(reading);
  const [days, months] = [DAY_MS, MONTH_MS].map((unit) => Math.round(step / unit));
  const calendars: ReturnType<typeof calendarsOf> = [];
  if (months && Math.abs(step - months * MONTH_MS) < 3 * DAY_MS) {
    // A month's last day is counted back from the first of the next.
    for (const shift of [0, DAY_MS]) {
      calendars.push([months * MONTH_MS, (stop) => instantOf(addMonths(first + shift, stop * months) - shift)]);
    }
    if (new Date(first + DAY_MS).getUTCDate() === 1) calendars.reverse();
  }
  if (days && Math.abs(step - days * DAY_MS) <= DAY_MS / 24) {
    calendars.push([days * DAY_MS, (stop) => instantOf(first + stop * days * DAY_MS)]);
  }
  return calendars;
}

function addMonths(reading: number, months: number): number {
  const date = new Date(reading);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  return date.getUTCDate() === day ? date.getTime() : date.setUTCDate(0);
}
