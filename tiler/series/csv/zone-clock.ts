import { TimeZone } from '../../geo/time-zone.ts';
import { quote } from '../../read/wording.ts';
import { DAY, showReading } from './dates.ts';
import type { Source } from './source.ts';
import type { Stamp } from './time-numbers.ts';

/** Turns what clocks read into instants. */
export interface Clock {
  /** `id` is the building whose rows are in order, or empty if each row is of all buildings. NaN if clocks skip it. */
  instantOf(stamp: Stamp, id: string, line: number): number;
  /** Called after the last row. */
  finish(): void;
}

/** A building's way through the days around a change of the clocks. */
interface Passage {
  reading: number;
  /** The rest describes its way through a repeated hour, while it is in one. */
  repeat?: { isNewestFirst: boolean; isSecond: boolean; isPaired: boolean };
}

/** The clocks of a zone that the user named. */
export class ZoneClock implements Clock {
  readonly #source: Source;
  readonly #zone: TimeZone;
  /** By day. NaN near a change. */
  readonly #offsets = new Map<number, number>();
  readonly #instants = new Map<number, number[]>();
  readonly #passages = new Map<string, Passage>();

  constructor(source: Source, name: string) {
    this.#source = source;
    try {
      this.#zone = new TimeZone(name);
    } catch {
      throw source.error(undefined, `${quote(name)} is no time zone; give --time-zone one such as Europe/Berlin.`);
    }
  }

  instantOf({ time: reading, isDate }: Stamp, id: string, line: number): number {
    const offset = this.#offsetOn(Math.floor(reading / DAY));
    if (!Number.isNaN(offset)) return reading - offset;

    const instants = this.#instants.get(reading) ?? this.#zone.instantsOf(reading);
    this.#instants.set(reading, instants);
    // A day whose midnight is skipped starts when the clocks jump.
    if (isDate) return instants[0] ?? reading - this.#zone.offsetAt(reading - DAY);
    const repeat = instants.length === 2 ? this.#repeatOf(reading, this.#passages.get(id), line) : undefined;
    this.#passages.set(id, { reading, repeat });
    return instants[repeat && repeat.isSecond !== repeat.isNewestFirst ? 1 : 0] ?? Number.NaN;
  }

  finish(): void {}

  #offsetOn(day: number): number {
    let offset = this.#offsets.get(day);
    if (offset === undefined) {
      const [before, after] = [day - 1, day + 2].map((edge) => this.#zone.offsetAt(edge * DAY));
      offset = before === after ? before : Number.NaN;
      this.#offsets.set(day, offset);
    }
    return offset;
  }

  /** The second pass starts where the readings step back. A table that is sorted by them has each twice in a row. */
  #repeatOf(reading: number, last: Passage | undefined, line: number): Passage['repeat'] {
    const twice = (): string => `clocks in ${this.#zone.name} show ${showReading(reading)} twice`;
    if (!last?.repeat || Math.abs(reading - last.reading) > DAY) {
      this.#source.warn('repeat', line, `${twice()}; the order of the rows decides which is meant.`);
      return { isNewestFirst: last !== undefined && last.reading > reading, isSecond: false, isPaired: false };
    }
    const { isNewestFirst, isSecond, isPaired } = last.repeat;
    if (reading === last.reading) return { isNewestFirst, isSecond: true, isPaired: isPaired || !isSecond };
    if (reading < last.reading === isNewestFirst) return { isNewestFirst, isSecond: isSecond && !isPaired, isPaired };
    if (!isSecond) return { isNewestFirst, isSecond: true, isPaired };
    throw this.#source.error(line, `${twice()}, and the rows are out of order; write the times with their offsets.`);
  }
}
