import { type Crs, resolveCrs } from '../../geo/crs/resolve.ts';
import { overrideVertical } from '../../geo/crs/vertical.ts';
import { CityloomError } from '../../model/errors.ts';
import type { ReadContext } from '../context.ts';
import { quote } from '../wording.ts';

/** What a file says about its coordinate system. */
export interface CrsClaim {
  file: string;
  declared?: string;
  /** The format's own default, if it has one. */
  implied?: string;
}

export const PASS_CRS = 'pass the right system with --crs, such as --crs EPSG:28992';

/** `--crs`, else the system that the file declares, else the one that its format implies; under the vertical flags. */
export function chooseCrs({ file, declared, implied }: CrsClaim, { options, log, onCrs }: ReadContext): Crs {
  const name = options.crs ?? declared ?? implied;
  if (name === undefined) throw new CityloomError(`${file}: the file names no coordinate system; ${PASS_CRS}.`);
  const crs = attempt(name);
  if (crs instanceof CityloomError) {
    const fault = options.crs === undefined ? `${file}: ${crs.message}` : `${file}: in --crs, ${crs.message}`;
    throw new CityloomError(`${fault}; pass an EPSG code, a PROJ string or WKT with --crs, or reproject the data.`);
  }
  if (options.crs !== undefined && declared !== undefined) {
    const own = attempt(declared);
    // Without the file's name, a thousand tiles give one warning.
    if (own instanceof CityloomError) log.warn(`--crs gives ${crs.name} in place of the input's own: ${own.message}.`);
    else if (!isSame(own, crs)) log.warn(`--crs overrides the input's own coordinate system, ${quote(declared)}.`);
  }
  if (!crs.shifts) {
    log.warn(
      `No shift to WGS 84 is known for the datum of ${crs.name}, so buildings may be hundreds of metres off; ` +
        'pass --crs a PROJ string with +towgs84.',
    );
  }
  if (crs.projection.rival) {
    log.warn(
      `${crs.name} was read on the ellipsoid, as EPSG defines it, but many versions of GDAL and QGIS write it on ` +
        `a sphere, many kilometres away; for their data, pass --crs "${crs.projection.rival}".`,
    );
  }
  const { verticalDatum: datum, verticalUnit: unit, verticalOffset: offset } = options;
  if (crs.projection.kind === 'geocentric' && (datum || unit)) {
    log.warn(`--vertical-datum and --vertical-unit do not apply to the geocentric ${crs.name}.`);
  }
  onCrs?.(crs);
  return overrideVertical(crs, { datum, unit, offset });
}

function attempt(name: string): Crs | CityloomError {
  try {
    return resolveCrs(name);
  } catch (error) {
    if (error instanceof CityloomError) return error;
    throw error;
  }
}

function isSame(a: Crs, b: Crs): boolean {
  const sameUnit = Math.abs(a.heightUnit - b.heightUnit) < 1e-9;
  return a.horizontal === b.horizontal && sameUnit && a.ellipsoidal === b.ellipsoidal;
}
