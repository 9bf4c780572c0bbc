import { appendFileSync, closeSync, openSync, statSync } from 'node:fs';
import type { SkippedBuilding } from '../../build/summary.ts';
import { CityloomError } from '../../model/errors.ts';
import { HEIGHT_SOURCE_ATTRIBUTE } from '../../model/marks.ts';
import { mergeRecords } from '../../model/merge.ts';
import { walk } from '../../read/input/walk.ts';
import { replaceFile } from '../../store/replace-file.ts';
import { Staging } from '../../store/staging.ts';
import { marksOf, reconstructBuilding } from './building.ts';
import { featureLine, headerLine } from './cityjson.ts';
import { findClouds } from './clouds.ts';
import { gatherFootprints, gatherPoints, type Site } from './gather.ts';
import { RoofLog } from './log.ts';
import { type ResolvedRoofOptions, type RoofOptions, resolveRoofOptions } from './options.ts';
import { quantile } from './planes/plane.ts';
import { plotOf } from './plots.ts';
import type { RoofType } from './recognise/recognise.ts';
import { Spool } from './spool.ts';

export interface RoofSummary {
  output: string;
  /** The output's coordinate system, such as `EPSG:28992`. */
  crs: string;
  /** Read from the clouds that reach a footprint. */
  points: number;
  /** Written, blocks included. */
  buildings: number;
  /** Buildings that are LoD1 blocks, whole or in part. */
  blocks: number;
  roofTypes: Partial<Record<RoofType, number>>;
  dormers: number;
  /** Of the buildings' RMS distances from their points, in metres. */
  fitError: { median: number; percentile90: number };
  skipped: SkippedBuilding[];
  warnings: string[];
}

type Tally = Pick<RoofSummary, 'buildings' | 'blocks' | 'roofTypes' | 'dormers' | 'fitError'>;

/**
 * Makes a closed LoD2 solid for each footprint from lidar, and writes them as CityJSONSeq.
 *
 * @example
 * await reconstructRoofs({ clouds: ['tiles/'], footprints: 'plots.gpkg', output: 'roofs.city.jsonl' });
 */
export async function reconstructRoofs(given: RoofOptions): Promise<RoofSummary> {
  const options = resolveRoofOptions(given);
  const { output } = options;
  const log = new RoofLog(options);
  await checkOutput(options);
  const clouds = await findClouds(options, log);
  return replaceFile(output, async (path) => {
    const [staging, spool, file] = [
      new Staging(`${path}.footprints`),
      new Spool(`${path}.points`),
      openSync(path, 'w'),
    ];
    try {
      const site = await gatherFootprints(options, clouds, staging, spool, log);
      const points = await gatherPoints(options, clouds, site, spool, log);
      appendFileSync(file, headerLine(site.grid, site.origin));
      const tally = await writeBuildings(file, site, staging, spool, options, log);
      for (const credit of log.credits)
        log.warn(`The footprints ask for a credit: pass build --attribution "${credit}".`);
      const { skipped, warnings } = log.findings();
      if (tally.buildings === 0) {
        const fault = `no building has roof points (${skipped[0].id}: ${skipped[0].reason})`;
        throw new CityloomError(
          `${options.footprints}: ${fault}; check the clouds' place and the unit of their heights.`,
        );
      }
      return { output, crs: `EPSG:${site.grid.code}`, points, ...tally, skipped, warnings };
    } finally {
      closeSync(file);
      staging.close();
      spool.close();
    }
  });
}

async function writeBuildings(
  file: number,
  site: Site,
  staging: Staging,
  spool: Spool,
  { seed }: ResolvedRoofOptions,
  log: RoofLog,
): Promise<Tally> {
  const tally = { blocks: 0, roofTypes: {} as Tally['roofTypes'], dormers: 0 };
  const errors: number[] = [];
  let done = 0;
  for (const records of staging.groups()) {
    await log.reach('modelling', done / site.records);
    done += records.length;
    const building = mergeRecords(records);
    const { id } = building;
    const plot = plotOf(building, site.grid);
    if (typeof plot === 'string') {
      log.skip(id, plot);
      continue;
    }
    const made = reconstructBuilding(id, plot, spool, seed);
    if (typeof made === 'string') {
      log.skip(id, made);
      continue;
    }
    if (made.missing > 0)
      log.warn(`Building ${id} lacks ${made.missing} of its separate pieces, which have no roof points.`);
    // The height is measured now, whatever the footprint had.
    const { [HEIGHT_SOURCE_ATTRIBUTE]: _, ...attributes } = building.attributes;
    const shift: [number, number] = [plot.origin[0] - site.origin[0], plot.origin[1] - site.origin[1]];
    appendFileSync(file, featureLine(id, { ...attributes, ...marksOf(made) }, made.models, shift));
    errors.push(Number(made.error.toFixed(3)));
    tally.dormers += made.dormers;
    if (made.models.some(({ lod }) => lod === 1)) tally.blocks++;
    if (made.type) tally.roofTypes[made.type] = (tally.roofTypes[made.type] ?? 0) + 1;
  }
  return {
    buildings: errors.length,
    ...tally,
    fitError: { median: quantile(errors, 0.5), percentile90: quantile(errors, 0.9) },
  };
}

async function checkOutput({ output, footprints, clouds }: ResolvedRoofOptions): Promise<void> {
  const existing = statSync(output, { throwIfNoEntry: false });
  if (!existing) return;
  if (!existing.isFile()) throw new CityloomError(`${output}: is not a file; name a .city.jsonl file.`);
  for (const input of [footprints, ...clouds]) {
    for (const { path, inFolder } of await walk(input)) {
      const { dev, ino } = statSync(path);
      const isRead = input === footprints || !inFolder;
      if (isRead && dev === existing.dev && ino === existing.ino) {
        throw new CityloomError(`${output}: is one of the inputs; name another file with -o.`);
      }
    }
  }
}
