import { CityloomError } from '../model/errors.ts';
import { changeCityFile } from '../store/change-city.ts';
import type { CityWriter } from '../store/city-writer.ts';
import { announceSeries, eraseSeries, seriesOf } from './catalogue.ts';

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
