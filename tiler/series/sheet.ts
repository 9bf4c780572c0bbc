// What a client needs to show a series. It uses no Node API.
import { SHEETS_PREFIX } from '../model/source.ts';
import type { SeriesInfo } from './info.ts';
import { hashOfTile } from './keys.ts';
import { lastUpTo, openBundle, unpackSheet } from './sheet-format.ts';

/** The values of one tile's features in one window of time. */
export interface Sheet {
  /** For a mass tile, those of its buildings that have the series. A tile of blocks has a column for each feature. */
  ids?: string[];
  /** One for each column, and NaN where there is none. The time must lie in the sheet's window. */
  valuesAt(time: number): Float64Array;
}

/** The path of a sheet below its city's URL. `tile` is the file name of a mass tile or a tile of blocks. */
export function sheetPath({ version }: Pick<SeriesInfo, 'version'>, tile: string, window: number): string {
  return `${SHEETS_PREFIX}${version}/${hashOfTile(tile)}/${window}`;
}

/** The window that a time lies in. The first one also answers for all earlier times. */
export function windowAt({ windows }: Pick<SeriesInfo, 'windows'>, time: number): number {
  return Math.max(lastUpTo(windows, time), 0);
}

/**
 * @example
 * const response = await fetch(`${cityUrl}/${sheetPath(info, tile, windowAt(info, time))}`);
 * const values = decodeSheet(new Uint8Array(await response.arrayBuffer())).valuesAt(time);
 */
export function decodeSheet(bytes: Uint8Array): Sheet {
  const { ids, count, quantum, bundles } = unpackSheet(bytes);
  const decoded = bundles.map((bundle) => {
    const { times, column } = openBundle(bundle, quantum);
    return { times, places: bundle.columns, columns: bundle.columns.map((_, i) => column(i)) };
  });
  return {
    ids,
    valuesAt(time) {
      const values = new Float64Array(count).fill(NaN);
      for (const { times, places, columns } of decoded) {
        const row = lastUpTo(times, time);
        if (row >= 0) for (let i = 0; i < places.length; i++) values[places[i]] = columns[i][row];
      }
      return values;
    },
  };
}
