import { readManifest } from '../model/source.ts';
import { openCityFile } from '../store/city-file.ts';
import type { SeriesInfo } from './info.ts';

/** The series of a city file, as its manifest describes them. */
export async function listSeries(path: string): Promise<SeriesInfo[]> {
  const city = openCityFile(path);
  try {
    return (await readManifest(city)).series ?? [];
  } finally {
    city.close();
  }
}
