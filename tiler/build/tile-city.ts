import { membershipKey } from '../content/members.ts';
import { RECIPES_PREFIX, STYLES_PREFIX } from '../detail/recipe.ts';
import { type CellRange, lastCell } from '../geo/cell.ts';
import { padBounds } from '../geo/local-frame.ts';
import { type StyleBundle, styleName } from '../grammar/style.ts';
import { TOUCHING } from '../lod/covers.ts';
import type { Building } from '../model/building.ts';
import { CityloomError } from '../model/errors.ts';
import type { CityManifest, LevelTotals, TileSettings } from '../model/manifest.ts';
import { decodeRecord } from '../model/record.ts';
import { TILES_PREFIX } from '../model/source.ts';
import type { CityWriter } from '../store/city-writer.ts';
import { AreaNotes, nameOf, sumOfLevels } from './area-notes.ts';
import type { BuildLog } from './build-log.ts';
import { Hierarchy } from './hierarchy.ts';
import type { DistrictJob, JobResult, Styling } from './job.ts';
import { packMassing } from './massing.ts';
import { type Area, partition } from './partition.ts';
import { openPool } from './pool.ts';
import { readJson, resourceOf } from './resource.ts';
import { childrenFirst, runPlan } from './run-plan.ts';
import { type Means, type Outcome, settleArea } from './settle-area.ts';
import { Tallies } from './tallies.ts';

/** Enough waiting work that no thread idles behind one slow district. */
const AREAS_PER_THREAD = 4;

export type StoredStyle = Omit<Styling, 'neighbours'>;

export interface TilingOptions {
  settings: TileSettings;
  style?: StoredStyle;
  jobs: number;
  /** In a city that has tiles: the cells where they are out of date. Elsewhere they are kept. */
  touched?: number[];
}

export interface Tiling {
  facts: Pick<CityManifest, 'bounds' | 'focus' | 'levels' | 'style'>;
  /** Of all the tiles, external tilesets and recipes that the city now uses. */
  keys: Set<string>;
  /** The buildings that turned out to be unusable, and are no longer stored. */
  dropped: Building[];
}

/** Makes and stores the tiles and tilesets of the stored buildings. */
export async function tileCity(city: CityWriter, options: TilingOptions, log: BuildLog): Promise<Tiling> {
  const { settings, style, jobs, touched } = options;
  const isTouched = (range: CellRange): boolean =>
    !touched || touched.some((cell) => cell >= range.first && cell <= lastCell(range));
  const tallies = new Tallies(city, isTouched);
  const plan = partition(tallies);
  const areas = [...childrenFirst(plan)];
  const notes = new AreaNotes(city.notes);
  const keys = new Set<string>();
  const dropped: Building[] = [];
  let levels: LevelTotals[] = [];
  const hierarchy = new Hierarchy((key, body) => {
    city.put(key, body);
    keys.add(key);
  });
  const districts = areas.filter(({ kind }) => kind === 'district').map(({ range }) => range);
  const pool = await openPool(Math.min(jobs, districts.filter(isTouched).length || 1));
  const means: Means = {
    notes,
    isTouched,
    runDistrict: (area) => pool.run(districtJob(area, city, options)),
    readMembership: (tile) => readJson(city.get(membershipKey(tile))),
    runBlocks: (area, massings) => pool.run({ kind: 'blocks', area: nameOf(area), settings, massings }),
  };
  const start = (area: Area, children: Promise<Outcome>[]): Promise<Outcome> => settleArea(area, children, means);

  try {
    let done = 0;
    for await (const [area, { note, result, change, membership }] of runPlan(plan, {
      window: pool.size * AREAS_PER_THREAD,
      start,
    })) {
      if (result) {
        dropped.push(...store(result, city, log));
        notes.writeMassing(area, result.massing && packMassing(result.massing));
      }
      const tile = note.nodes[0]?.content?.name;
      if (tile && membership) city.put(membershipKey(tile), membership);
      if (result || change?.gone.length || change?.come.length) notes.write(area, note);
      for (const key of note.keys) keys.add(key);
      levels = sumOfLevels([...levels, ...note.levels]);
      hierarchy.add(area, note.nodes);
      log.advance({ stage: 'tiling', fraction: ++done / areas.length });
    }
  } finally {
    await pool.close();
  }
  notes.keepOnly(areas);
  tallies.save(districts);
  const extent = hierarchy.finish(plan, [...log.credits]);
  if (!extent) throw log.noBuildingsError();
  const facts = { ...extent, style: style && { name: styleName(style.bundle), key: style.key }, levels };
  return { facts, keys, dropped };
}

export function storeStyle(city: CityWriter, bundle: StyleBundle): StoredStyle {
  const { name, body } = resourceOf(JSON.stringify(bundle), 'json');
  city.put(STYLES_PREFIX + name, body);
  city.indexExtents();
  return { key: STYLES_PREFIX + name, bundle };
}

function districtJob({ range }: Area, city: CityWriter, { settings, style }: TilingOptions): DistrictJob {
  const styling = style && {
    ...style,
    neighbours: city.recordsAround(range, padBounds(city.boundsIn(range), TOUCHING)),
  };
  return {
    kind: 'district',
    settings,
    records: city.recordsIn(range),
    images: city.imagesIn(range),
    facadeTextures: city.facadeTexturesIn(range),
    styling,
  };
}

/** Gives the buildings that the job skipped. */
function store(result: JobResult, city: CityWriter, log: BuildLog): Building[] {
  if (result.fault) throw new CityloomError(result.fault);
  log.failedRoofs += result.failedRoofs;
  for (const { name, body } of result.recipes) city.put(RECIPES_PREFIX + name, body);
  for (const { name, body } of result.tiles) city.put(TILES_PREFIX + name, body);
  return result.skipped.flatMap(({ id, reason }) => {
    log.skip(id, reason);
    const row = city.removeBuilding(id);
    return row ? decodeRecord(row.record) : [];
  });
}
