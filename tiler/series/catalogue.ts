import { gzip, readJson } from '../build/resource.ts';
import type { CityManifest } from '../model/manifest.ts';
import { MANIFEST_KEY } from '../model/source.ts';
import type { CityWriter } from '../store/city-writer.ts';
import type { SeriesInfo } from './info.ts';
import { editionOf, linkKey, samplesKey, sheetsFolder } from './keys.ts';
import { notesFolder } from './stacks.ts';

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
