const DAY_MS = 86_400_000;

/** A zone of the tz database, such as `Europe/Berlin`. Times are milliseconds since 1970. */
export class TimeZone {
  readonly name: string;
  readonly #format: Intl.DateTimeFormat;

  /** Throws a `RangeError` for a name that is no zone. */
  constructor(name: string) {
    this.#format = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
    this.name = name;
  }

  /** How far the zone's clocks are ahead of UTC at an instant. */
  offsetAt(time: number): number {
    const [, sign, ...parts] = /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(this.#format.format(time)) ?? [];
    const [hours, minutes, seconds] = [0, 1, 2].map((i) => Number(parts[i] ?? 0));
    return (sign === '+' || !sign ? 1000 : -1000) * (3600 * hours + 60 * minutes + seconds);
  }

  /**
   * The instants at which the zone's clocks show a reading, which is given as if it were UTC. There is none in the
   * hour that they skip, and there are two, the earlier first, in the hour that they repeat.
   */
  instantsOf(reading: number): number[] {
    const offsets = new Set([this.offsetAt(reading - DAY_MS), this.offsetAt(reading + DAY_MS)]);
    return [...offsets].map((offset) => reading - offset).filter((time) => time + this.offsetAt(time) === reading);
  }
}
