import type { SeriesInfo } from '../../tiler/series/info.ts';
import { decodeSheet, type Sheet, sheetPath, windowAt } from '../../tiler/series/sheet.ts';
import type { CityClient } from '../api.ts';

/** The values of one tile's features at one time. */
export interface Readings {
  /** Absent for blocks, whose values are in the order of their features. */
  columns?: Map<string, number>;
  values: Float64Array;
}

interface Window {
  controller: AbortController;
  /** By tile. A sheet that is on its way, or has failed, is there as nothing. */
  sheets: Map<string, { sheet: Sheet; columns: Readings['columns'] } | undefined>;
  pending: number;
}

const KEPT_WINDOWS = 6;

/** One series' sheets, fetched by tile and window as the picture asks for them. */
export class Sheets {
  readonly #city: CityClient;
  readonly #info: SeriesInfo;
  readonly #events: { onLoad(): void; onFault(error: unknown): void };
  /** The least recently used comes first. */
  readonly #windows = new Map<number, Window>();
  readonly #latest = new Map<string, Readings & { time: number }>();
  #inView = new Set<string>();
  #time = Number.NaN;
  #window = 0;

  constructor(city: CityClient, info: SeriesInfo, events: { onLoad(): void; onFault(error: unknown): void }) {
    this.#city = city;
    this.#info = info;
    this.#events = events;
  }

  get isWaiting(): boolean {
    return Boolean(this.#windows.get(this.#window)?.pending);
  }

  /** With `readAhead`, the next window is fetched too, for the tiles that were last asked about. */
  seek(time: number, readAhead: boolean): void {
    const { windows } = this.#info;
    this.#time = time;
    this.#window = windowAt(this.#info, time);
    const next = readAhead && this.#window + 1 < windows.length ? this.#window + 1 : undefined;
    for (const [index, { pending }] of this.#windows) {
      // A scrub passes through many windows that nobody waits for.
      if (pending && index !== this.#window && index !== next) this.#drop(index);
    }
    if (next !== undefined) for (const tile of this.#inView) this.#sheet(tile, next);
    this.#inView = new Set();
  }

  /** While a sheet is on its way, the tile's last readings stand, so that nothing blinks. */
  readingsOf(tile: string): Readings | undefined {
    this.#inView.add(tile);
    const latest = this.#latest.get(tile);
    if (latest?.time === this.#time) return latest;
    const found = this.#sheet(tile, this.#window);
    if (!found) return this.isWaiting ? latest : undefined;
    const readings = { time: this.#time, columns: found.columns, values: found.sheet.valuesAt(this.#time) };
    this.#latest.set(tile, readings);
    return readings;
  }

  close(): void {
    for (const index of this.#windows.keys()) this.#drop(index);
  }

  #sheet(tile: string, index: number): ReturnType<Window['sheets']['get']> {
    const window = this.#windows.get(index) ?? { controller: new AbortController(), sheets: new Map(), pending: 0 };
    this.#windows.delete(index);
    this.#windows.set(index, window);
    if (this.#windows.size > KEPT_WINDOWS) this.#drop([...this.#windows.keys()][0]);
    if (!window.sheets.has(tile)) void this.#load(tile, index, window);
    return window.sheets.get(tile);
  }

  async #load(tile: string, index: number, window: Window): Promise<void> {
    const { signal } = window.controller;
    window.sheets.set(tile, undefined);
    window.pending++;
    try {
      const sheet = decodeSheet(await this.#city.bytes(sheetPath(this.#info, tile, index), signal));
      window.sheets.set(tile, { sheet, columns: sheet.ids && new Map(sheet.ids.map((id, column) => [id, column])) });
    } catch (error) {
      if (!signal.aborted) this.#events.onFault(error);
    }
    window.pending--;
    if (index === this.#window && !signal.aborted) this.#events.onLoad();
  }

  #drop(index: number): void {
    this.#windows.get(index)?.controller.abort();
    this.#windows.delete(index);
  }
}
