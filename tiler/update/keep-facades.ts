import type { Style } from '../grammar/style.ts';
import { fitFacades } from '../lod/fit-facades.ts';
import type { Building } from '../model/building.ts';
import type { ReadLog } from '../model/read-log.ts';
import { decodeRecord } from '../model/record.ts';
import type { CityWriter } from '../store/city-writer.ts';

/** A building's new version keeps the old one's facades wherever it still has their walls, unless it brings its own. */
export function inheritFacades(building: Building, city: CityWriter, style: () => Style, log: ReadLog): Building {
  const record = city.findBuilding(building.id)?.record;
  const old = record?.includes('"facades":') ? decodeRecord(record).facades : undefined;
  if (!old) return building;
  if (!building.facades) return fitFacades(building, old, style(), (message) => log.warn(message));
  if (JSON.stringify(old) !== JSON.stringify(building.facades))
    log.warn(`Building ${building.id} brings facades of its own, which replace those that it had.`);
  return building;
}
