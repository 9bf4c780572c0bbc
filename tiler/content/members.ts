import { parseDerivedKey, type Recipe } from '../detail/recipe.ts';
import { CityloomError } from '../model/errors.ts';
import { decodeRecord } from '../model/record.ts';
import { type CitySource, gunzip, MEMBERS_PREFIX, TILES_PREFIX } from '../model/source.ts';
import { readIds } from './read-ids.ts';

export const MEMBERSHIP_VERSION = 1;

/** What the blocks of one tile stand for. It reaches only one level down, so it stays small in any city. */
export interface Membership {
  version: number;
  /** Over districts: the building of each of their shapes. */
  ids: string[];
  /** Over other tiles of blocks: their names. Their features are the shapes, one tile's after another's. */
  tiles: string[];
  /** For each feature, the positions of its shapes. */
  features: number[][];
}

/** For each feature of a tile, the ids of its buildings. */
export type Members = string[][];

/** Gives a key's bytes without their gzip, as HTTP does. */
export type ReadPlain = (key: string) => Promise<Uint8Array | undefined>;

export function plainReaderOf(source: CitySource): ReadPlain {
  return async (key) => {
    const gzipped = await source.get(key);
    return gzipped && gunzip(gzipped);
  };
}

export function membershipKey(tile: string): string {
  return MEMBERS_PREFIX + tile.replace(/\.glb$/, '.json');
}

/**
 * The buildings that each feature of a tile stands for, or nothing if the city has no such tile. A building whose
 * parts fell to several blocks is a member of each. Calls within one revision may share `known`.
 *
 * @example
 * const members = await membersOf(plainReaderOf(city), '0123456789abcdef0123.glb');
 */
export function membersOf(
  read: ReadPlain,
  tile: string,
  known = new Map<string, Promise<Members | undefined>>(),
): Promise<Members | undefined> {
  let members = known.get(tile);
  if (!members) {
    members = readMembers(read, tile, (below) => membersOf(read, below, known));
    known.set(tile, members);
    members.catch(() => known.delete(tile));
  }
  return members;
}

async function readMembers(
  read: ReadPlain,
  tile: string,
  membersBelow: (tile: string) => Promise<Members | undefined>,
): Promise<Members | undefined> {
  const membership = parse<Membership>(await read(membershipKey(tile)));
  if (!membership) return (await idsInTile(read, TILES_PREFIX + tile))?.map((id) => [id]);
  const { version, ids, tiles, features } = membership;
  if (version > MEMBERSHIP_VERSION) {
    throw new CityloomError(`${membershipKey(tile)}: has the format version ${version}; use a newer Cityloom.`);
  }
  const below = await Promise.all(tiles.map(membersBelow));
  if (!below.every((members) => members !== undefined)) return undefined;
  const shapes = [...ids.map((id) => [id]), ...below.flat()];
  return features.map((positions) => [...new Set(positions.flatMap((at) => shapes[at]))]);
}

/** A derived tile's recipe, where it can be had, spares the derivation. */
async function idsInTile(read: ReadPlain, key: string): Promise<string[] | undefined> {
  const derived = parseDerivedKey(key);
  const recipe = derived && parse<Recipe>(await read(derived.recipeKey));
  if (!recipe) {
    const glb = key.endsWith('.glb') ? await read(key) : undefined;
    return glb && readIds(glb);
  }
  const positions = derived.group === undefined ? [...recipe.members.keys()] : recipe.groups[derived.group];
  return positions?.map((at) => decodeRecord(recipe.members[at].record).id);
}

function parse<T>(bytes: Uint8Array | undefined): T | undefined {
  return bytes && JSON.parse(new TextDecoder().decode(bytes));
}
