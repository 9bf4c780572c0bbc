import { z } from 'zod';
import { resolveOptions } from '../../build/options.ts';
import { heightFor } from '../../grammar/derive/fronts.ts';
import { CityloomError } from '../../model/errors.ts';
import { readBuilding } from '../../model/source.ts';
import { type WallInfo, type Walls, wallsOf } from '../../query/walls.ts';
import { openCityFile } from '../../store/city-file.ts';
import { changeFacades, type GivenFacade } from '../../update/facades.ts';
import { updateOptionsSchema } from '../../update/options.ts';
import type { UpdateSummary } from '../../update/summary.ts';
import { LOW_CONFIDENCE } from '../facade/limits.ts';
import { chooseWall } from './choose-wall.ts';
import { readPicture, readResult, readWallPhoto } from './read-result.ts';

/** A facade that is stretched or squeezed more than this is probably on the wrong wall. */
const MAX_STRETCH = 1.5;

const detachOptionsSchema = updateOptionsSchema.pick({ city: true, onProgress: true, signal: true }).extend({
  building: z.string().min(1),
  /** A compass direction, a bearing as `200deg`, a number from 1 in the order of `listWalls`, or `lon,lat`. */
  wall: z.coerce.string().optional(),
});

const attachOptionsSchema = detachOptionsSchema.extend({
  /** A JSON file that `reconstruct facade` wrote. */
  result: z.string().min(1),
  /** Shows the photo on the wall, in place of its colours. */
  texture: z.boolean().default(false),
  /** Accepts a result of low confidence. */
  force: z.boolean().default(false),
});

export type DetachOptions = z.input<typeof detachOptionsSchema>;
export type AttachOptions = z.input<typeof attachOptionsSchema>;

export interface WallListing extends Omit<WallInfo, 'attached'> {
  number: number;
  hasFacade: boolean;
}

export interface AttachSummary extends Pick<UpdateSummary, 'city' | 'revision' | 'written' | 'warnings' | 'seconds'> {
  building: string;
  /** Its `hasFacade` is from before the change. */
  wall: WallListing;
}

/**
 * Puts a reconstructed facade on a wall, in place of any that is there, and makes the tiles around it again.
 *
 * @example
 * await attachFacade({ city: 'delft.db', result: 'facades/a.json', building: 'way/7', wall: 'south', texture: true });
 */
export async function attachFacade(given: AttachOptions): Promise<AttachSummary> {
  const options = resolveOptions(attachOptionsSchema, given, 'Update');
  const path = options.result;
  const result = await readResult(path);
  const { facade, confidence } = result;
  if (confidence < LOW_CONFIDENCE && !options.force) {
    throw new CityloomError(
      `${path}: its confidence is only ${confidence.toFixed(2)}; look at its overlay, and pass --force if it is right.`,
    );
  }
  if (options.texture && !facade.texture) throw new CityloomError(`${path}: has no texture; drop --texture.`);
  const texture = options.texture ? await readPicture(path, facade.texture as string) : undefined;
  const photo = await readWallPhoto(path, result);
  const summary = await changeWall(options, (walls) => {
    const wall = chooseWall(walls, options.wall);
    return [wall, { at: wall.at, facade: { ...facade, texture }, photo }];
  });

  const { warnings } = summary;
  const wall = { ...summary.wall, height: heightFor(summary.wall, facade) };
  const stretch = wall.width / facade.width / (wall.height / facade.height);
  if (Math.max(stretch, 1 / stretch) > MAX_STRETCH) {
    const [from, to] = [facade, wall].map(({ width, height }) => `${width.toFixed(1)} by ${height.toFixed(1)} m`);
    warnings.push(`A facade of ${from} is stretched to a wall of ${to}; check that it is the right wall.`);
  }
  if (wall.isParty) warnings.push('A neighbour stands against this wall, and hides some or all of the facade.');
  return { ...summary, wall };
}

/** Takes the facade off a wall. `wall` may be left out if only one has a facade. */
export async function detachFacade(given: DetachOptions): Promise<AttachSummary> {
  const options = resolveOptions(detachOptionsSchema, given, 'Update');
  return changeWall(options, (walls) => {
    const dressed = walls.all.filter(({ attached }) => attached);
    // Nothing is removed on a guess, so no wall counts as wider than another.
    const wall = dressed.length ? chooseWall(walls, options.wall, dressed, Infinity) : undefined;
    if (wall?.attached) return [wall];
    const place = `${wall ? 'that wall of ' : ''}building ${JSON.stringify(options.building)}`;
    throw new CityloomError(`${options.city}: ${place} has no facade to remove; --list shows which walls have one.`);
  });
}

/** The walls of a building that can take a facade. */
export async function listWalls(path: string, id: string): Promise<WallListing[]> {
  const city = openCityFile(path);
  try {
    const building = await readBuilding(city, id);
    if (!building) throw new CityloomError(`${path}: no building ${JSON.stringify(id)}; check its id.`);
    return (await wallsOf(city, building)).all.map(listingOf);
  } finally {
    city.close();
  }
}

export function listingOf({ attached, ...wall }: WallInfo, index: number): WallListing {
  return { number: index + 1, ...wall, hasFacade: attached !== undefined };
}

async function changeWall(
  { city, building, signal, onProgress }: z.output<typeof detachOptionsSchema>,
  pick: (walls: Walls) => [wall: WallInfo, facade?: GivenFacade],
): Promise<AttachSummary> {
  let listing: WallListing | undefined;
  const summary = await changeFacades({ city, signal, onProgress }, building, (walls) => {
    const [wall, facade] = pick(walls);
    listing = listingOf(wall, walls.all.indexOf(wall));
    return walls.all.flatMap((each): GivenFacade | [] => (each === wall ? facade : each.attached) ?? []);
  });
  const { revision, written, warnings, seconds } = summary;
  return { city, building, wall: listing as WallListing, revision, written, warnings, seconds };
}
