// Where a city keeps its series. tiler/model/source.ts says what each key holds.
import { LINKS_PREFIX, SERIES_PREFIX, SHEETS_PREFIX } from '../model/source.ts';

/** A series' version is its edition, which names its samples, and a hash of which tiles have which sheets. */
export function editionOf(version: string): string {
  return version.split('-')[0];
}

export function hashOfTile(tile: string): string {
  return tile.replace(/\.glb$/, '');
}

/** Without an id, the folder of the whole series. The name is escaped so that it holds no slash and no wildcard. */
export function samplesKey(name: string, id = ''): string {
  return `${SERIES_PREFIX}${encodeURIComponent(name).replaceAll('*', '%2A')}/${id}`;
}

export function linkKey(edition: string, tile = ''): string {
  return `${LINKS_PREFIX}${edition}/${hashOfTile(tile)}`;
}

export function sheetsFolder(edition: string): string {
  return `${SHEETS_PREFIX}${edition}/`;
}

/** Without a window, the folder of the whole stack. */
export function sheetKey(edition: string, stack: string, window: number | string = ''): string {
  return `${sheetsFolder(edition)}${stack}/${window}`;
}
