import { Random } from '../../../generate/random.ts';
import { CityloomError } from '../../../model/errors.ts';
import { headOf, type Input } from '../../../read/input/input.ts';
import { isLas } from '../../points/las/header.ts';
import { readLas } from '../../points/las/read.ts';
import { readScan } from '../../points/read.ts';
import type { Warn } from '../../points/scan.ts';
import { WORKING_POINTS } from '../limits.ts';
import { couldBeMetres, likelierWall } from './up-axis.ts';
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
  // LAS defines z as the height.
  const up = options.up ?? (isLas(await headOf(input)) ? 'z' : undefined);
  return wallIn(points, input.name, { ...options, up }, warn);
}

export function wallIn(points: Point3[], name: string, options: ScanOptions, warn: Warn): WallCloud {
  const find = (up: 'y' | 'z'): WallCloud | undefined => {
    const found = wallCloudOf(up === 'z' ? points : points.map(([x, y, z]) => [x, -z, y]), options.seed);
    return found && found.support >= LEAST_SUPPORT ? facingTheStreet(inMetres(found, options)) : undefined;
  };
  const upright = find(options.up ?? 'z');
  const wall = options.up ? upright : likelierWall(upright, () => find('y'));
  if (wall !== upright) warn('The scan has no facade that stands along z, so y was taken as up.');
  if (!wall) throw new CityloomError(`${name}: the cloud shows no upright wall; crop it to the facade, or check --up.`);
  const { width, height, support } = wall;
  if (!couldBeMetres(wall)) {
    const size = `${width.toPrecision(3)} by ${height.toPrecision(3)}`;
    throw new CityloomError(`${name}: its wall measures ${size}, which cannot be metres; give --width or --height.`);
  }
  if (support * points.length < LEAST_DENSITY * width * height) {
    warn(
      `The scan has under ${LEAST_DENSITY} points a square metre, which may hide windows. If its unit is not the metre, give --width.`,
    );
  }
  return wall;
}

function inMetres(found: WallCloud, { width, height = found.height }: ScanOptions): WallCloud {
  const scale = width ? width / found.width : height / found.height;
  for (const point of found.points) for (const axis of [0, 1, 2]) point[axis] *= scale;
  return { ...found, width: found.width * scale, height: found.height * scale, noise: found.noise * scale };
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
