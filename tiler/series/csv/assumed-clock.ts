import { TimeZone } from '../../geo/time-zone.ts';
import { HOUR, showReading } from './dates.ts';
import type { Source } from './source.ts';
import type { Stamp } from './time-numbers.ts';
import type { Clock } from './zone-clock.ts';

/** One zone for each common rule of summer time. */
const ZONES = `Europe/Berlin Europe/London Europe/Helsinki America/New_York America/Mexico_City America/Santiago
  America/Sao_Paulo Australia/Sydney Pacific/Auckland Asia/Jerusalem Africa/Cairo`.split(/\s+/);
/** An hour stands out if it differs from so many on either side. */
const NEIGHBOURS = [-6, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6];

/**
 * Takes readings as UTC, unless they turn out to come from clocks that keep summer time. That shows in the number of
 * rows in each hour, in whatever order they come: none in the hour of one change, and double in that of the other.
 */
export class AssumedClock implements Clock {
  readonly #source: Source;
  readonly #hours = new Map<number, { rows: number; lastLine: number; firstLine: number }>();
  #zones?: TimeZone[];

  constructor(source: Source) {
    this.#source = source;
  }

  instantOf({ time }: Stamp, _id: string, line: number): number {
    const hour = Math.floor(time / HOUR);
    const tally = this.#hours.get(hour);
    if (tally) {
      tally.rows++;
      tally.lastLine = line;
    } else this.#hours.set(hour, { rows: 1, firstLine: line, lastLine: line });
    return time;
  }

  finish(): void {
    const hours = [...this.#hours.keys()].sort((a, b) => a - b);
    const rowsIn = (hour: number): number => this.#hours.get(hour)?.rows ?? 0;
    const around = (hour: number): number[] =>
      NEIGHBOURS.map((step) => hour + step)
        .filter((other) => other >= hours[0] && other <= hours[hours.length - 1])
        .map(rowsIn);

    for (const [hour, { rows, firstLine, lastLine }] of this.#hours) {
      const before = rowsIn(hour - 1);
      if (before === 0 && rowsIn(hour - 2) > 0 && around(hour - 1).every(Boolean)) this.#check(hour - 1, 0, firstLine);
      const isCrowded = before + rowsIn(hour + 1) > 0 && rows >= 1.5 * before;
      if (isCrowded && rows >= 1.5 * Math.max(...around(hour))) this.#check(hour, 2, lastLine);
    }
    if (hours.length > 0) {
      this.#source.warn('zone', undefined, 'times without an offset were taken as UTC; --time-zone names their zone.');
    }
  }

  /** Fails if clocks anywhere show this hour so many times. */
  #check(hour: number, times: 0 | 2, line: number): void {
    this.#zones ??= ZONES.map((name) => new TimeZone(name));
    const zone = this.#zones.find((each) => each.instantsOf(hour * HOUR).length === times);
    if (!zone) return;
    const sign = `the hour from ${showReading(hour * HOUR)} is ${times ? 'repeated' : 'skipped'}`;
    const cause = 'as on local clocks at a change of daylight saving (summer) time';
    throw this.#source.error(
      line,
      `${sign}, ${cause}; give --time-zone, such as ${zone.name}, or UTC if it is chance.`,
    );
  }
}
