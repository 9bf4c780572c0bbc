// Reads series through a city's keys, in any runtime.
import { decodeSeries } from '../../compression/series/series.ts';
import type { CitySource } from '../model/source.ts';
import { editionOf, linkKey, samplesKey, sheetKey } from './keys.ts';

/**
 * A building's samples from one time to another, both included, or nothing if it has no such series. A gap is NaN.
 *
 * @example
 * const samples = await readSeries(city, 'way/7', 'energy', { from: Date.UTC(2025, 0, 1) });
 */
export async function readSeries(
  source: CitySource,
  id: string,
  name: string,
  range: { from?: number; to?: number } = {},
): Promise<{ times: Float64Array; values: Float64Array } | undefined> {
  const bytes = await source.get(samplesKey(name, id));
  if (!bytes) return undefined;
  const { times, values } = decodeSeries(bytes, range);
  return { times, values };
}

/** A gzipped sheet. A version from before an update is answered too, for clients that still hold its manifest. */
export async function readSheet(
  source: CitySource,
  version: string,
  tile: string,
  window: string,
): Promise<Uint8Array | undefined> {
  const edition = editionOf(version);
  const follow = async (): Promise<Uint8Array | undefined> => {
    const link = await source.get(linkKey(edition, tile));
    return link && source.get(sheetKey(edition, new TextDecoder().decode(link), window));
  };
  // An update between the two reads can take away the sheets that the first one named.
  return (await follow()) ?? follow();
}
