import { type Crs, resolveCrs } from '../../geo/crs/resolve.ts';
import { CityloomError } from '../../model/errors.ts';
import { listSome } from '../../read/wording.ts';
import type { Staging } from '../../store/staging.ts';
import { readLas } from '../points/las/read.ts';
import { type Box, boxOfRings } from './box.ts';
import { type Cloud, PASS_CLOUD_CRS, systemOf } from './clouds.ts';
import { Grid } from './grid.ts';
import type { RoofLog } from './log.ts';
import type { ResolvedRoofOptions } from './options.ts';
import { plotOf, polygonsOf, readFootprints } from './plots.ts';
import type { Spool } from './spool.ts';

/** Where the footprints lie. */
export interface Site {
  grid: Grid;
  /** The footprints' own system. */
  crs: Crs;
  /** The first footprint's, in the grid. */
  origin: [x: number, y: number];
  records: number;
}

/** Stages the footprints, and tells the spool which places matter. */
export async function gatherFootprints(
  options: ResolvedRoofOptions,
  clouds: Cloud[],
  staging: Staging,
  spool: Spool,
  log: RoofLog,
): Promise<Site> {
  let site: Omit<Site, 'records'> | undefined;
  let grid: Grid | undefined;
  let records = 0;
  for await (const [record, system] of readFootprints(options, log)) {
    staging.add(record);
    records++;
    const [lon, lat] = polygonsOf(record)[0]?.[0] ?? [];
    if (lon === undefined) continue;
    const crs = system ?? resolveCrs('EPSG:4326');
    grid ??= new Grid(clouds.find(({ stated }) => stated)?.stated?.crs ?? crs, lon, lat);
    const plot = plotOf(record, grid);
    if (typeof plot === 'string') continue;
    site ??= { grid, crs, origin: plot.origin };
    spool.want(plot.box);
  }
  if (site) return { ...site, records };
  throw new CityloomError(
    `${options.footprints}: holds no usable footprints; give a file with buildings' outlines as polygons.`,
  );
}

/** Reads the clouds that reach a footprint into the spool, and gives the number of points read. */
export async function gatherPoints(
  options: ResolvedRoofOptions,
  clouds: Cloud[],
  site: Site,
  spool: Spool,
  log: RoofLog,
): Promise<number> {
  const placed = clouds.map((cloud) => ({
    cloud,
    convert: site.grid.converterFrom(systemOf(cloud, site.crs, options, log)),
  }));
  const near = placed.filter(({ cloud, convert }) => !cloud.bounds || spool.wantsAnyOf(boxOf(cloud.bounds, convert)));
  const total = near.reduce((sum, { cloud }) => sum + cloud.pointCount, 0);
  let read = 0;
  for (const { cloud, convert } of near) {
    for await (const batch of readLas(cloud.input)) {
      convert(batch.positions);
      spool.add(batch);
      read += batch.classes.length;
      await log.reach('scanning', read / total);
    }
  }
  if (spool.count === 0) throw mismatch(options, clouds[0], site);
  const far = placed.filter((entry) => !near.includes(entry)).map(({ cloud }) => cloud.input.name);
  if (far.length > 0) log.warn(`No footprint lies in ${listSome(far, 3)}.`);
  return read;
}

function boxOf({ min, max }: NonNullable<Cloud['bounds']>, convert: (positions: Float64Array) => void): Box {
  const corners = Float64Array.of(...min, min[0], max[1], min[2], max[0], min[1], min[2], ...max);
  convert(corners);
  return boxOfRings([[...corners.filter((_, i) => i % 3 < 2)]]);
}

function mismatch(
  { footprints }: ResolvedRoofOptions,
  { input, stated, bounds, pointCount }: Cloud,
  site: Site,
): CityloomError {
  if (pointCount === 0) return new CityloomError(`${input.name}: holds no points; export or download it again.`);
  const { grid, crs, origin } = site;
  const start = bounds
    ? `, begins at ${bounds.min
        .slice(0, 2)
        .map((value) => Number(value.toPrecision(7)))
        .join(', ')}`
    : '';
  const system = stated
    ? `is in ${stated.crs.name}`
    : `names no coordinate system, was read in the footprints' ${crs.name}`;
  const place = `${origin.map((metres) => Math.round(metres / grid.unit)).join(', ')} in EPSG:${grid.code}`;
  return new CityloomError(
    `${input.name}: the cloud ${system}${start}, and has no point near the buildings of ${footprints}, at ${place}; give clouds of the same place, or ${PASS_CLOUD_CRS}.`,
  );
}
