import { type Crs, resolveCrs } from '../../geo/crs/resolve.ts';
import { epsgTable } from '../../geo/crs/table.ts';
import { METRES_PER_UNIT, overrideVertical } from '../../geo/crs/vertical.ts';
import { CityloomError } from '../../model/errors.ts';
import type { ReadLog } from '../../model/read-log.ts';
import { codeOf, type GeoKeys, numberOf, textOf } from './geo-keys.ts';
import type { TerrainOptions } from './options.ts';
import type { TiffFile } from './tiff/file.ts';
import { geographicSystemOf, userProjectedSystemOf } from './user-system.ts';

export const PASS_TERRAIN_CRS = 'pass the right system with --terrain-crs, such as --terrain-crs EPSG:25832';

const { m, ft, 'us-ft': usFoot } = METRES_PER_UNIT;
// biome-ignore format: a table
const UNIT_CODES = new Map([[9001, m], [9002, ft], [9003, usFoot], [1025, 0.001], [1033, 0.01]]);
// biome-ignore format: a table
const UNIT_NAMES: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/i, m], [/^(cm|centimet(er|re)s?)$/i, 0.01], [/^(dm|decimet(er|re)s?)$/i, 0.1],
  [/^(mm|millimet(er|re)s?)$/i, 0.001], [/^(us.*|ftus|foot_us)$/i, usFoot], [/^(ft|foot|feet)$/i, ft],
];

/** A raster's system, and how many of its units there are in one unit of the file's coordinates. */
export interface RasterSystem {
  crs: Crs;
  scale: number;
}

/** The flags, else what the keys say. `unitName` is the band's unit in GDAL's metadata. */
export function systemOf(
  keys: GeoKeys,
  unitName: string,
  file: TiffFile,
  options: TerrainOptions,
  log: Pick<ReadLog, 'warn'>,
): RasterSystem {
  const { terrainCrs, terrainDatum: datum, terrainUnit: unit, terrainOffset: offset } = options;
  let crs: Crs;
  try {
    crs = terrainCrs === undefined ? horizontalOf(keys) : resolveCrs(terrainCrs);
    if (crs.projection.kind === 'geocentric') throw new CityloomError(`a raster cannot be in ${crs.name}`);
  } catch (error) {
    throw error instanceof CityloomError ? file.fault(`${error.message}; ${PASS_TERRAIN_CRS}`) : error;
  }
  // Writers do pair a code in metres with a unit of feet, and mean the feet.
  const keyUnit = terrainCrs === undefined && crs.projection.kind === 'projected' ? linearUnitOf(keys) : undefined;
  const scale = keyUnit ? keyUnit / crs.projection.unit : 1;

  const isFlagCompound = terrainCrs !== undefined && (crs.hasVertical || crs.ellipsoidal);
  const stated = isFlagCompound ? crs.heightUnit : heightUnitOf(keys, unitName);
  const heightUnit = stated ?? crs.heightUnit * scale;
  if (!unit && stated === undefined && Math.abs(heightUnit - 1) > 1e-9) {
    const reading = `read its elevations in its coordinate system's unit of ${heightUnit.toFixed(4)} m`;
    log.warn(`${file.path}: ${reading}; if they are in metres, pass --terrain-unit m.`);
  }
  if (!crs.shifts) {
    const fault = "no shift to WGS 84 is known for the raster's datum, so it may be hundreds of metres off";
    log.warn(`${file.path}: ${fault}; pass --terrain-crs an EPSG code, or a PROJ string with +towgs84.`);
  }
  const ellipsoidal = crs.ellipsoidal || (!isFlagCompound && isEllipsoidal(keys));
  return { crs: overrideVertical({ ...crs, heightUnit, ellipsoidal }, { datum, unit, offset }), scale };
}

export function horizontalOf(keys: GeoKeys): Crs {
  const code = codeOf(keys, 'ProjectedCSType');
  if (code) return resolveCrs(`EPSG:${code}`);
  const model = numberOf(keys, 'GTModelType');
  const wkt = /ESRI PE String = (.*\])/s.exec(textOf(keys, 'PCSCitation') + textOf(keys, 'GeogCitation'))?.[1];
  if (wkt && (model === 2 || !wkt.startsWith('GEOGCS'))) return resolveCrs(wkt);
  if (codeOf(keys, 'ProjCoordTrans') || codeOf(keys, 'Projection')) {
    return userProjectedSystemOf(keys, linearUnitOf(keys) ?? 1);
  }
  if (model === 2 || (model === undefined && codeOf(keys, 'GeographicType'))) return geographicSystemOf(keys);
  throw new CityloomError('the raster names no coordinate system');
}

export function linearUnitOf(keys: GeoKeys): number | undefined {
  return UNIT_CODES.get(codeOf(keys, 'ProjLinearUnits') ?? 0) ?? numberOf(keys, 'ProjLinearUnitSize');
}

export function heightUnitOf(keys: GeoKeys, unitName: string): number | undefined {
  const entry = epsgTable().codes[codeOf(keys, 'VerticalCSType') ?? 0];
  const registered = entry && 'heightUnit' in entry ? entry.heightUnit : undefined;
  const named = UNIT_NAMES.find(([pattern]) => pattern.test(unitName.trim()))?.[1];
  const unit = UNIT_CODES.get(codeOf(keys, 'VerticalUnits') ?? 0) ?? named;
  return unit === undefined ? registered : unit * Math.sign(registered ?? 1);
}

export function isEllipsoidal(keys: GeoKeys): boolean {
  const code = codeOf(keys, 'VerticalCSType') ?? 0;
  const entry = epsgTable().codes[code];
  // GeoTIFF 1.0 gave each ellipsoid a vertical code; 1.1 names a three-dimensional system instead.
  if ((code > 5000 && code <= 5033) || (entry && 'proj' in entry && entry.ellipsoidal)) return true;
  return /^ellipsoid/i.test(textOf(keys, 'VerticalCitation'));
}
