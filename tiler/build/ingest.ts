import { setImmediate } from 'node:timers/promises';
import { takesStyle } from '../lod/dress.ts';
import { type Bounds, boundsOfParts } from '../model/bounds.ts';
import type { Building } from '../model/building.ts';
import { AttributeCensus } from '../model/columns.ts';
import { HEIGHT_SOURCE_ATTRIBUTE, STYLE_ATTRIBUTE } from '../model/marks.ts';
import { mergeRecords } from '../model/merge.ts';
import { readBuildings } from '../read/index.ts';
import type { Terrain } from '../read/terrain/terrain.ts';
import type { BuildingRow, CityWriter } from '../store/city-writer.ts';
import type { Staging } from '../store/staging.ts';
import type { BuildLog } from './build-log.ts';
import { withGivenFacades } from './given-facades.ts';
import { Grounding } from './grounding.ts';
import { imageSinkOf } from './image-sink.ts';
import type { ResolvedBuildOptions } from './options.ts';
import { weightOf } from './weight.ts';

/** How long the work goes on before signals get a turn. */
const BREATH_MILLISECONDS = 100;

export interface Ingested {
  census: AttributeCensus;
  hasGround: boolean;
  guessedHeights: number;
}

/** Streams the inputs into the city's table of buildings, one row for each id, and gives the city its ground. */
export async function ingest(
  options: ResolvedBuildOptions,
  terrain: Terrain | undefined,
  staging: Staging,
  city: CityWriter,
  log: BuildLog,
  style?: string,
): Promise<Ingested> {
  const grounding = new Grounding(options, terrain, log);
  const breathe = breather(log);
  const census = new AttributeCensus();
  let guessedHeights = 0;
  try {
    for await (const record of readBuildings(options.inputs, options, log, imageSinkOf(city, log))) {
      staging.add(record);
      grounding.preview(record);
    }
    for await (const { building, bounds } of mergedBuildings(staging, log, style)) {
      census.add(building.attributes);
      guessedHeights += countGuessed([building]);
      const admitted = grounding.admit(building, bounds);
      if (admitted) storeBuilding(city, admitted, admitted === building ? bounds : undefined);
    }
    for await (const building of grounding.finish(city, breathe)) {
      storeBuilding(city, building);
      await breathe();
    }
  } finally {
    grounding.close();
  }
  city.indexBuildings();
  return { census, hasGround: grounding.hasGround, guessedHeights };
}

/** One building for each staged id that has any geometry. Throws if there is none. */
export async function* mergedBuildings(
  staging: Staging,
  log: BuildLog,
  style?: string,
): AsyncGenerator<{ building: Building; bounds: Bounds }> {
  const breathe = breather(log);
  let usable = 0;
  for (const records of staging.groups()) {
    const building = withGivenFacades(mergeRecords(records), log);
    const bounds = boundsOfParts(building.parts);
    if (!Object.values(bounds).every(Number.isFinite)) {
      log.skip(building.id, 'it has no geometry');
      continue;
    }
    usable++;
    if (style !== undefined && takesStyle(building)) building.attributes[STYLE_ATTRIBUTE] = style;
    yield { building, bounds };
    await breathe();
  }
  if (!usable) throw log.noBuildingsError();
}

export function storeBuilding(
  city: CityWriter,
  building: Building,
  bounds: Bounds = boundsOfParts(building.parts),
): BuildingRow {
  const weight = weightOf(building, (name) => city.pixelsOfImage(name));
  return city.addBuilding(building, bounds, weight);
}

export function countGuessed(buildings: Building[]): number {
  return buildings.filter(({ attributes }) => attributes[HEIGHT_SOURCE_ATTRIBUTE] === 'guessed').length;
}

function breather(log: BuildLog): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last < BREATH_MILLISECONDS) return;
    log.advance(await setImmediate({ stage: 'reading', fraction: 1 } as const));
    last = performance.now();
  };
}
