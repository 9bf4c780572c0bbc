import { Random } from '../../../generate/random.ts';
import { CityloomError } from '../../../model/errors.ts';
import { headOf, type Input } from '../../../read/input/input.ts';
import { isLas } from '../../points/las/header.ts';
import { readLas } from '../../points/las/read.ts';
import { readScan } from '../../points/read.ts';
import type { Warn } from '../../points/scan.ts';
import { INPUT_LIMITS, WORKING_POINTS } from '../limits.ts';
import { facingTheStreet, type Point3, type WallCloud, wallCloudOf } from './wall-frame.ts';

export interface ScanOptions {
  seed: number;
  up?: 'y' | 'z';
  /** Of the wall, in metres. They give a cloud in another unit its scale. */
  width?: number;
  height?: number;
}

const LEAST_POINTS = 500;
/** The share of the points that a wall must hold. */
const LEAST_SUPPORT = 0.08;
/** Points a square metre. */
const LEAST_DENSITY = 10;

/** Reads a PLY, OBJ, LAS or LAZ file, and finds the wall in it. */
export async function readWallCloud(input: Input, options: ScanOptions, warn: Warn): Promise<WallCloud> {
  const points = await readPoints(input, warn);
  if (points.length < LEAST_POINTS) {
    throw new CityloomError(`${input.name}: ${points.length} points are too few for a wall; give a denser cloud.`);
  }
  return wallIn(points, input.name, options, warn);
}

export function wallIn(points: Point3[], name: string, options: ScanOptions, warn: Warn): WallCloud {
  const find = (up: 'y' | 'z'): WallCloud | undefined => {
    const found = wallCloudOf(up === 'z' ? points : points.map(([x, y, z]) => [x, -z, y]), options.seed);
    return found && found.support >= LEAST_SUPPORT ? found : undefined;
  };
  const upright = find(options.up ?? 'z');
  const found = upright ?? (options.up ? undefined : find('y'));
  if (!found)
    throw new CityloomError(`${name}: the cloud shows no upright wall; crop it to the facade, or check --up.`);
  if (!upright) warn('The scan has no wall that stands along z, so y was taken as up.');

  const scale = options.width ? options.width / found.width : (options.height ?? found.height) / found.height;
  const [width, height] = [found.width * scale, found.height * scale];
  if (Math.min(width, height) < INPUT_LIMITS.leastMetres || Math.max(width, height) > INPUT_LIMITS.mostMetres) {
    const size = `${width.toPrecision(3)} by ${height.toPrecision(3)}`;
    throw new CityloomError(`${name}: its wall measures ${size}, which cannot be metres; give --width or --height.`);
  }
  if (found.support * points.length < LEAST_DENSITY * width * height) {
    warn(
      `The scan has under ${LEAST_DENSITY} points a square metre, which may hide windows. If its unit is not the metre, give --width.`,
    );
  }
  for (const point of found.points) for (const axis of [0, 1, 2]) point[axis] *= scale;
  return facingTheStreet({ ...found, width, height, noise: found.noise * scale });
}

/** A fair sample of at most `WORKING_POINTS`, drawn as the file streams by. */
async function readPoints(input: Input, warn: Warn): Promise<Point3[]> {
  const batches = isLas(await headOf(input)) ? readLas(input) : [await readScan(input, warn)];
  const random = new Random(0);
  const points: Point3[] = [];
  let seen = 0;
  for await (const { positions } of batches) {
    for (let i = 0; i < positions.length; i += 3, seen++) {
      const place = seen < WORKING_POINTS ? seen : random.integer(0, seen);
      if (place < WORKING_POINTS) points[place] = [positions[i], positions[i + 1], positions[i + 2]];
    }
  }
  return points;
}
