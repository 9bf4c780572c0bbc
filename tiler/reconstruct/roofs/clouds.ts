import { type Crs, resolveCrs } from '../../geo/crs/resolve.ts';
import { overrideVertical } from '../../geo/crs/vertical.ts';
import { CityloomError } from '../../model/errors.ts';
import type { ReadLog } from '../../model/read-log.ts';
import { fileInput } from '../../read/input/file.ts';
import type { Input } from '../../read/input/input.ts';
import { walk } from '../../read/input/walk.ts';
import type { LasHeader } from '../points/las/header.ts';
import { readLasHeader } from '../points/las/read.ts';
import { type CloudSystem, statedSystemOf } from '../points/las/system.ts';
import type { ResolvedRoofOptions } from './options.ts';

export const PASS_CLOUD_CRS = 'pass the right system with --cloud-crs, such as --cloud-crs EPSG:25832';

export interface Cloud extends Pick<LasHeader, 'bounds' | 'pointCount'> {
  input: Input;
  /** From `--cloud-crs` or the header. */
  stated?: CloudSystem;
}

/** The named files and the clouds in the named folders, each once. A bad header fails here, before any long work. */
export async function findClouds({ clouds: paths, cloudCrs }: ResolvedRoofOptions, log: ReadLog): Promise<Cloud[]> {
  const given = cloudCrs === undefined ? undefined : explaining('--cloud-crs', () => resolveCrs(cloudCrs));
  const clouds = new Map<string, Cloud>();
  for (const path of paths) {
    const files = (await walk(path)).filter((file) => !file.inFolder || /\.la[sz](\.gz)?$/i.test(file.path));
    if (files.length === 0) throw new CityloomError(`${path}: the folder holds no LAS or LAZ file.`);
    for (const file of files) {
      const input = fileInput(file);
      const header = await readLasHeader(input);
      const stated = given ? overriding(given, header, log) : explaining(input.name, () => statedSystemOf(header));
      clouds.set(file.realPath, { input, stated, bounds: header.bounds, pointCount: header.pointCount });
    }
  }
  return [...clouds.values()];
}

/** A cloud that states no system is taken to be in the footprints'. */
export function systemOf(
  { input, stated }: Cloud,
  footprints: Crs,
  options: ResolvedRoofOptions,
  log: ReadLog,
): CloudSystem {
  const { verticalDatum: datum, verticalUnit: unit } = options;
  const { crs, scale } = stated ?? { crs: footprints, scale: 1 };
  if (crs.projection.kind === 'geocentric') {
    throw new CityloomError(`${input.name}: the geocentric ${crs.name} has no heights; reproject the cloud.`);
  }
  if (!unit && !crs.hasVertical && Math.abs(crs.heightUnit - 1) > 1e-9) {
    const reading = `The clouds' heights were read in their system's unit of ${crs.heightUnit.toFixed(4)} m`;
    log.warn(`${reading}; if they are in metres, pass --vertical-unit m.`);
  }
  return { crs: overrideVertical(crs, { datum, unit }), scale };
}

/** The flag's system, with the header's heights unless the flag has its own. */
function overriding(given: Crs, header: LasHeader, log: ReadLog): CloudSystem {
  try {
    const own = statedSystemOf(header)?.crs;
    if (own && own.horizontal !== given.horizontal) log.warn(`--cloud-crs overrides the clouds' own ${own.name}.`);
    if (own?.hasVertical && !given.hasVertical && !given.ellipsoidal) {
      return {
        crs: { ...given, hasVertical: true, heightUnit: own.heightUnit, ellipsoidal: own.ellipsoidal },
        scale: 1,
      };
    }
  } catch (error) {
    // A header that cannot be understood is what the flag is for.
    if (!(error instanceof CityloomError)) throw error;
  }
  return { crs: given, scale: 1 };
}

function explaining<T>(place: string, resolve: () => T): T {
  try {
    return resolve();
  } catch (error) {
    if (!(error instanceof CityloomError)) throw error;
    throw new CityloomError(`${place}: ${error.message.replace('raster', 'cloud')}; ${PASS_CLOUD_CRS}.`);
  }
}
