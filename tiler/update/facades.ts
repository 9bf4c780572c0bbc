import { createHash } from 'node:crypto';
import { gzip } from '../build/resource.ts';
import type { AttachedFacade, Facade } from '../grammar/derive/facade-tree.ts';
import { withFacades } from '../lod/fit-facades.ts';
import { CityloomError, messageOf } from '../model/errors.ts';
import { meanColourOf, type UvWindow } from '../model/image.ts';
import { decodeRecord } from '../model/record.ts';
import { PHOTO_SUFFIX, PICTURES_PREFIX } from '../model/source.ts';
import { type Walls, wallsOf } from '../query/walls.ts';
import type { CityWriter } from '../store/city-writer.ts';
import { encodePart, inspectImage } from '../texture/codec.ts';
import { UnknownBuildingError } from './errors.ts';
import type { UpdateOptions } from './options.ts';
import { overseeUpdate } from './oversee.ts';
import type { UpdateSummary } from './summary.ts';

/** An image, what messages call it and the part that shows the wall; or the name of a picture that the city holds. */
export type GivenPicture = { bytes: Uint8Array; label: string; wall?: UvWindow } | string;

export interface GivenFacade {
  at: [lon: number, lat: number];
  facade: Omit<Facade, 'texture'> & { texture?: GivenPicture };
  photo?: GivenPicture;
}

/** Pixels. A texture goes into tiles; a photo is only shown to whoever edits the facade. */
const MAX_SIDES = { texture: 1024, photo: 2048 };

/** Gives a building the facades that `choose` lists, in place of those it has, as one update. */
export function changeFacades(
  options: Pick<UpdateOptions, 'city' | 'jobs' | 'signal' | 'onProgress'>,
  id: string,
  choose: (walls: Walls) => GivenFacade[] | Promise<GivenFacade[]>,
): Promise<UpdateSummary> {
  return overseeUpdate(options, {
    async amend(city) {
      const row = city.findBuilding(id);
      if (!row) throw new UnknownBuildingError(`${options.city}: no building ${JSON.stringify(id)}; check its id.`);
      const building = decodeRecord(row.record);
      const walls = await wallsOf({ get: async (key) => city.get(key) }, building);
      const chosen = await choose(walls);
      checkWalls(chosen, walls, id);
      const facades: AttachedFacade[] = [];
      for (const given of chosen) facades.push(await store(given, city));
      return withFacades(building, facades);
    },
  });
}

function checkWalls(facades: GivenFacade[], walls: Walls, id: string): void {
  const taken = new Set<unknown>();
  for (const { at } of facades) {
    const wall = walls.near(at);
    const fault = wall ? 'gets two facades on the wall at' : 'has no wall within 1 m of';
    if (!wall || taken.has(wall)) {
      throw new CityloomError(
        `Building ${JSON.stringify(id)} ${fault} ${at.join(',')}; give each facade the point of a wall of its own.`,
      );
    }
    taken.add(wall);
  }
}

async function store({ at, facade, photo }: GivenFacade, city: CityWriter): Promise<AttachedFacade> {
  const { width, height, tree, paints } = facade;
  const texture = facade.texture && (await storePicture(facade.texture, 'texture', city));
  const kept = photo && (await storePicture(photo, 'photo', city));
  // Coarser levels need a colour to stand in for a texture.
  const wall = paints?.wall ?? (texture ? texture.paint : undefined);
  return {
    at,
    facade: {
      width,
      height,
      tree,
      paints: wall ? { ...paints, wall } : paints,
      texture: texture ? texture.name : undefined,
    },
    photo: kept ? kept.name : undefined,
  };
}

async function storePicture(
  given: GivenPicture,
  role: keyof typeof MAX_SIDES,
  city: CityWriter,
): Promise<{ name: string; paint?: string }> {
  const suffix = role === 'photo' ? PHOTO_SUFFIX : '.jpg';
  if (typeof given === 'string') {
    if (/^[\da-f]+$/.test(given.slice(0, -suffix.length)) && city.has(PICTURES_PREFIX + given)) return { name: given };
    throw new CityloomError(`The city holds no ${role} ${JSON.stringify(given)}; send the picture itself.`);
  }
  const image = await inspectImage(given.bytes).catch((error) => {
    throw new CityloomError(`${given.label}: cannot be read (${messageOf(error).split('\n')[0]}); give a JPEG or PNG.`);
  });
  const jpeg = await encodePart(image, given.wall ?? { left: 0, top: 0, right: 1, bottom: 1 }, MAX_SIDES[role]);
  const colour = meanColourOf(image, 'clamp', [0, 0, 1, 1]);
  const name = createHash('sha256').update(jpeg).digest('hex').slice(0, 20) + suffix;
  city.put(PICTURES_PREFIX + name, gzip(jpeg));
  return { name, paint: `#${colour.toString(16).padStart(6, '0')}` };
}
