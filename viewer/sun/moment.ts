import * as z from 'zod/mini';
import { TimeZone } from '../../tiler/geo/time-zone.ts';

const HOUR_MS = 3_600_000;
/** Clocks run ahead of the sun, in Galicia's summer by the most. */
const HOURS_AHEAD = { least: -0.75, most: 2.75 };

export const momentSchema = z.object({
  date: z.iso.date(),
  minutes: z.int().check(z.gte(0), z.lt(24 * 60)),
  zone: z.string().check(z.refine((name) => Boolean(new TimeZone(name)))),
});

/** A reading of a calendar and a clock. */
export type Moment = z.infer<typeof momentSchema>;

/** In the hour that clocks skip, they are taken not to have been put forward yet. */
export function instantOf({ date, minutes, zone }: Moment): number {
  const reading = Date.parse(date) + 60_000 * minutes;
  const clocks = new TimeZone(zone);
  return clocks.instantsOf(reading)[0] ?? reading - clocks.offsetAt(reading - 24 * HOUR_MS);
}

/** A city states no zone. It is taken to share the user's if that suits its longitude. */
export function likelyZone(lon: number): string {
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const ahead = new TimeZone(own).offsetAt(Date.now()) / HOUR_MS - lon / 15;
  return ahead >= HOURS_AHEAD.least && ahead <= HOURS_AHEAD.most ? own : fixedZone(Math.round(lon / 15));
}

/** Names and labels: whole hours from UTC, then the zones with summer time and all. */
export function zoneChoices(current: string): [name: string, label: string][] {
  const hours = Array.from({ length: 27 }, (_, i) => i - 12);
  const fixed = hours.map((hour): [string, string] => [fixedZone(hour), hour ? `UTC${signed(hour)}` : 'UTC']);
  const names = new Set([...Intl.supportedValuesOf('timeZone'), current]);
  for (const [name] of fixed) names.delete(name);
  return [...fixed, ...[...names].map((name): [string, string] => [name, name.replaceAll('_', ' ')])];
}

/** The tz database counts these westwards. */
function fixedZone(hoursEast: number): string {
  return hoursEast ? `Etc/GMT${signed(-hoursEast)}` : 'UTC';
}

function signed(hours: number): string {
  return hours < 0 ? String(hours) : `+${hours}`;
}
