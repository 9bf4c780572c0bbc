import { gzip, readJson } from '../build/resource.ts';
import { CityloomError } from '../model/errors.ts';
import type { CityManifest } from '../model/manifest.ts';
import { MANIFEST_KEY } from '../model/source.ts';
import { changeCityFile } from '../store/change-city.ts';
import type { CityWriter } from '../store/city-writer.ts';
import type { SeriesInfo } from './info.ts';
import { editionOf, linkKey, samplesKey, sheetsFolder } from './keys.ts';
import { notesFolder } from './stacks.ts';

export interface RemoveSeriesOptions {
  city: string;
  name: string;
  signal?: AbortSignal;
}

/**
 * Removes a series from a city file, in one transaction.
 *
 * @example
 * const { revision } = await removeSeries({ city: 'delft.db', name: 'energy' });
 */
export function removeSeries(options: RemoveSeriesOptions): Promise<{ city: string; name: string; revision: string }> {
  const { city: path, name, signal } = options;
  const remove = async (city: CityWriter): Promise<{ city: string; name: string; revision: string }> => {
    const series = seriesOf(city);
    const info = series.find((other) => other.name === name);
    if (!info) {
      throw new CityloomError(
        `${path}: has no series ${JSON.stringify(name)}; "cityloom series list" shows its series.`,
      );
    }
    eraseSeries(city, info);
    return {
      city: path,
      name,
      revision: announceSeries(
        city,
        series.filter((other) => other !== info),
      ),
    };
  };
  return changeCityFile(path, remove, { signal, spills: true });
}

export function seriesOf(city: CityWriter): SeriesInfo[] {
  return (readJson(city.get(MANIFEST_KEY)) as CityManifest).series ?? [];
}

export function eraseSeries(city: CityWriter, { name, version }: SeriesInfo): void {
  const edition = editionOf(version);
  for (const folder of [samplesKey(name), linkKey(edition), sheetsFolder(edition)]) city.removeAllIn(folder);
  city.notes.removeAllIn(notesFolder(edition));
}

/** Writes the manifest with these series, and gives its new revision. */
export function announceSeries(city: CityWriter, series: SeriesInfo[]): string {
  const old = readJson(city.get(MANIFEST_KEY)) as CityManifest;
  const revision = city.revision(old.revision + JSON.stringify(series));
  city.put(MANIFEST_KEY, gzip(JSON.stringify({ ...old, revision, series: series.length ? series : undefined })));
  return revision;
}
