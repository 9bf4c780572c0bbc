import { BuildLog } from '../build/build-log.ts';
import { countGuessed } from '../build/ingest.ts';
import { resolveOptions } from '../build/options.ts';
import { readOrigins, writeOrigins } from '../build/origins.ts';
import { gzip, readJson } from '../build/resource.ts';
import { type Tiling, type TilingOptions, tileCity } from '../build/tile-city.ts';
import { otherAttributes } from '../build/tile-columns.ts';
import { stylistFor } from '../detail/stylist.ts';
import type { Style, StyleBundle } from '../grammar/style.ts';
import type { Building } from '../model/building.ts';
import { AttributeCensus } from '../model/columns.ts';
import { CityloomError } from '../model/errors.ts';
import type { CityManifest } from '../model/manifest.ts';
import { decodeRecord } from '../model/record.ts';
import { MANIFEST_KEY } from '../model/source.ts';
import { reindex } from '../query/indexes.ts';
import { collectSheets, followUpdate } from '../series/follow.ts';
import { changeCityFile } from '../store/change-city.ts';
import type { CityWriter } from '../store/city-writer.ts';
import { readArrivals } from './arrivals.ts';
import { collect, tileKeys } from './collect.ts';
import { growColumns } from './columns.ts';
import { Edits } from './edits.ts';
import { EmptyCityError, UnknownBuildingError } from './errors.ts';
import { inheritFacades } from './keep-facades.ts';
import { type ResolvedUpdateOptions, type UpdateOptions, updateOptionsSchema } from './options.ts';
import type { Reading } from './reading.ts';
import type { UpdateSummary } from './summary.ts';

/** Starting a thread costs about as much as making the tiles around a few buildings. */
const CELLS_PER_THREAD = 16;

/** What a caller that knows its input may ask besides the options. */
export interface Oversight {
  /** Has the last word on how the inputs are read. */
  adjust?(reading: Reading): Reading;
  /** Sees each building's id, and throws to refuse the update. */
  admit?(id: string): void;
  /** Gives a changed version of a building that the city holds. */
  amend?(city: CityWriter): Promise<Building>;
}

export async function overseeUpdate(given: UpdateOptions, oversight: Oversight): Promise<UpdateSummary> {
  const started = performance.now();
  const options = resolveOptions(updateOptionsSchema, given, 'Update');
  if (!options.inputs.length && !options.remove.length && !oversight.amend) {
    throw new CityloomError(`${options.city}: nothing to update; name an input, or a building to --remove.`);
  }
  const summary = await changeCityFile(options.city, (city) => revise(city, options, oversight), options);
  return { ...summary, seconds: Math.round(performance.now() - started) / 1000 };
}

async function revise(
  city: CityWriter,
  options: ResolvedUpdateOptions,
  { adjust = (reading) => reading, admit, amend }: Oversight,
): Promise<Omit<UpdateSummary, 'seconds'>> {
  const origins = readOrigins(city, options.city);
  const old = readJson(city.get(MANIFEST_KEY)) as CityManifest;
  const inputs = options.inputs.length ? options.inputs : [options.city];
  const log = new BuildLog({ ...options, inputs, attribution: [...old.attribution, ...options.attribution] });
  const stated = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const { hasGround } = origins;
  const reading = adjust({ ...origins.options, ...stated, inputs: options.inputs, hasGround, style: old.style?.name });

  const style = old.style && { key: old.style.key, bundle: readJson(city.get(old.style.key)) as StyleBundle };
  const compiled = (): Style => stylistFor(style?.key, () => style?.bundle as StyleBundle).style;
  const edits = new Edits(city, old.style !== undefined);
  const removed = new Set(options.remove);
  for (const id of removed) {
    if (!edits.remove(id))
      throw new UnknownBuildingError(`${options.city}: no building ${JSON.stringify(id)} to remove; check its id.`);
    if (decodeRecord(edits.before.get(id)?.record as string).facades)
      log.warn(`Building ${id} had facades, which go with it.`);
  }
  const census = new AttributeCensus(origins.census);
  for await (const building of readArrivals(reading, city, log)) {
    admit?.(building.id);
    if (removed.has(building.id)) {
      throw new CityloomError(`${log.source}: holds building ${building.id}, which is also to be removed; choose one.`);
    }
    edits.put(inheritFacades(building, city, compiled, log));
  }
  if (amend) edits.put(await amend(city));
  if (!city.countBuildings()) {
    throw new EmptyCityError(`${options.city}: a city cannot lose its last building; delete the file instead.`);
  }
  for (const { attributes } of edits.after.values()) census.add(attributes);
  const { columns, retyped } = growColumns(old.columns, census, origins.options.tileAttributes, log);
  edits.touchAllWith(retyped);

  const oldKeys = new Set(tileKeys(city));
  const isChanged = edits.before.size + edits.after.size > 0 || log.credits.size > old.attribution.length;
  const { compression, normals, instancing } = old;
  const settings = { compression, normals, instancing, columns };
  const tiling = isChanged ? await retile(city, edits, { settings, style, jobs: options.jobs }, log) : undefined;
  if (options.inputs.length && !edits.after.size && !edits.unchanged.size) throw log.noBuildingsError();

  const after = [...edits.after.values()];
  let manifest = old;
  if (tiling) {
    const before = [...edits.before.values()].map(({ record }) => decodeRecord(record));
    reindex(city, before, after);
    writeOrigins(city, { ...origins, census: census.state() });
    const series = await followUpdate(city, old.series, removed, {
      signal: options.signal,
      warn: (text) => log.warn(text),
    });
    const counted = { revision: city.revision(old.revision), buildings: city.countBuildings() };
    const attributes = { columns, otherAttributes: otherAttributes(census, columns) };
    manifest = { ...old, ...counted, attribution: [...log.credits], ...tiling.facts, ...attributes, series };
    city.put(MANIFEST_KEY, gzip(JSON.stringify(manifest)));
  }
  city.removeUnusedImages();
  const written = tileKeys(city).filter((key) => !oldKeys.has(key)).length;
  const collected = collect(city, tiling?.keys, options.grace);
  collectSheets(city, manifest.series);
  const replaced = edits.before.size - removed.size;
  return {
    city: options.city,
    revision: manifest.revision,
    added: after.length - replaced,
    replaced,
    removed: removed.size,
    unchanged: edits.unchanged.size,
    written,
    collected,
    buildings: manifest.buildings,
    tiles: manifest.levels.reduce((sum, { tiles }) => sum + tiles, 0),
    levels: manifest.levels,
    guessedHeights: countGuessed(after),
    ...log.findings(),
  };
}

/** Tiles what was touched; and once more, with their old versions back, if some new buildings prove unusable. */
async function retile(city: CityWriter, edits: Edits, options: TilingOptions, log: BuildLog): Promise<Tiling> {
  const touched = edits.takeTouched();
  const jobs = Math.min(options.jobs, Math.ceil(touched.length / CELLS_PER_THREAD) || 1);
  const tiling = await tileCity(city, { ...options, jobs, touched }, log);
  for (const { id } of tiling.dropped) {
    if (!edits.after.has(id)) {
      throw new CityloomError(`${log.source}: building ${id} could no longer be drawn; replace or remove it as well.`);
    }
    edits.undo(id);
  }
  return tiling.dropped.length ? retile(city, edits, options, log) : tiling;
}
