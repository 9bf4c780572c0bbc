import { statSync } from 'node:fs';
import { styleName } from '../grammar/style.ts';
import { CityloomError } from '../model/errors.ts';
import type { CityManifest } from '../model/manifest.ts';
import { MANIFEST_KEY } from '../model/source.ts';
import { indexCity } from '../query/indexes.ts';
import type { Terrain } from '../read/terrain/terrain.ts';
import { listSeries } from '../series/list.ts';
import { countWithFacades } from '../store/city-file.ts';
import { CityWriter } from '../store/city-writer.ts';
import { replaceCityFile } from '../store/replace-city.ts';
import { FORMAT_VERSION } from '../store/schema.ts';
import { Staging } from '../store/staging.ts';
import { BuildLog } from './build-log.ts';
import { countGuessed, ingest } from './ingest.ts';
import { loadStyle } from './load-style.ts';
import { type BuildOptions, buildOptionsSchema, type ResolvedBuildOptions, resolveOptions } from './options.ts';
import { lastingOptions, writeOrigins } from './origins.ts';
import { gzip } from './resource.ts';
import type { BuildSummary } from './summary.ts';
import { storeStyle, tileCity } from './tile-city.ts';
import { otherAttributes, tileColumns } from './tile-columns.ts';

/**
 * Builds a city file from building data. The same inputs and options always give the same bytes.
 *
 * @example
 * const { buildings, skipped } = await build({ inputs: ['delft.city.json'], output: 'delft.db' });
 */
export async function build(given: BuildOptions): Promise<BuildSummary> {
  const started = performance.now();
  const options = resolveOptions(buildOptionsSchema, given, 'Build');
  const log = new BuildLog(options);
  await warnOfLostSeries(options.output, log);
  await warnOfLostFacades(options.output, log);
  const terrain = await openTerrain(options, log);
  const writing = replaceCityFile(options.output, (path) => writeCity(path, options, terrain, log), options.signal);
  const { manifest, guessedHeights } = await writing.finally(() => terrain?.close());
  return {
    output: options.output,
    buildings: manifest.buildings,
    tiles: manifest.levels.reduce((sum, { tiles }) => sum + tiles, 0),
    bytes: statSync(options.output).size,
    seconds: Math.round(performance.now() - started) / 1000,
    levels: manifest.levels,
    guessedHeights,
    ...log.findings(),
  };
}

async function warnOfLostSeries(output: string, log: BuildLog): Promise<void> {
  // Whatever cannot be read as a city has no series to lose.
  const names = (await listSeries(output).catch(() => [])).map(({ name }) => JSON.stringify(name));
  if (!names.length) return;
  log.warn(`The city that this build replaces had the series ${names.join(', ')}; use "cityloom series add" again.`);
}

async function warnOfLostFacades(output: string, log: BuildLog): Promise<void> {
  const count = await Promise.resolve(output)
    .then(countWithFacades)
    .catch(() => 0);
  if (!count) return;
  log.warn(
    `The city that this build replaces had facades on ${count} of its buildings; ` +
      'use "cityloom reconstruct attach" again for those that the inputs do not hold.',
  );
}

/** Comes before the inputs, so that a wrong raster does not fail a build after minutes of reading. */
async function openTerrain(options: ResolvedBuildOptions, log: BuildLog): Promise<Terrain | undefined> {
  const { terrain, terrainCrs, terrainDatum, terrainUnit, terrainOffset } = options;
  if (terrain === undefined) {
    if ([terrainCrs, terrainDatum, terrainUnit, terrainOffset].every((value) => value === undefined)) return undefined;
    throw new CityloomError('--terrain-crs, -datum, -unit and -offset describe a raster; name one with --terrain.');
  }
  if (options.ground === 'flat') {
    throw new CityloomError(`${terrain}: --terrain and --ground flat contradict each other; drop one of them.`);
  }
  const { Terrain } = await import('../read/terrain/terrain.ts');
  return Terrain.open(terrain, options, log);
}

async function writeCity(
  path: string,
  options: ResolvedBuildOptions,
  terrain: Terrain | undefined,
  log: BuildLog,
): Promise<{ manifest: CityManifest; guessedHeights: number }> {
  const city = new CityWriter(path);
  const staging = new Staging(`${path}.staging`);
  try {
    const bundle = options.style === undefined ? undefined : await loadStyle(options.style, log, options.textureRoot);
    const ingested = await ingest(options, terrain, staging, city, log, bundle && styleName(bundle));
    const { census, hasGround, guessedHeights } = ingested;
    const { compression, normals } = options;
    // Plain glTF is for clients that know no extension.
    const instancing = options.instancing && compression !== 'none';
    const columns = tileColumns(census.columns(), options.tileAttributes, log);
    const settings = { compression, normals, instancing, columns };
    const style = bundle && storeStyle(city, bundle);
    const { facts, dropped } = await tileCity(city, { settings, style, jobs: options.jobs }, log);
    indexCity(city);
    writeOrigins(city, { options: lastingOptions(options), hasGround, census: census.state() });
    const manifest = {
      formatVersion: FORMAT_VERSION,
      revision: city.revision(),
      buildings: city.countBuildings(),
      attribution: [...log.credits],
      otherAttributes: otherAttributes(census, columns),
      ...facts,
      ...settings,
    };
    city.put(MANIFEST_KEY, gzip(JSON.stringify(manifest)));
    city.commit();
    return { manifest, guessedHeights: guessedHeights - countGuessed(dropped) };
  } finally {
    staging.close();
    city.close();
  }
}
