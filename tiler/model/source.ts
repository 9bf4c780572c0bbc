import type { Building } from './building.ts';
import { CityloomError } from './errors.ts';
import type { CityManifest } from './manifest.ts';
import { decodeRecord } from './record.ts';

/**
 * Everything that is read from a built city goes through this: a key in, bytes out.
 *
 * | Key | Bytes |
 * |---|---|
 * | `city.json` | the manifest, gzipped |
 * | `tileset.json` | the root tileset, gzipped |
 * | `tiles/{hash}.json`, `tiles/{hash}.glb` | an external tileset or a tile, gzipped; never changes |
 * | `members/{hash}.json` | the buildings behind a tile of blocks, gzipped |
 * | `recipes/{hash}.json`, `styles/{hash}.json` | what derived tiles are made from, gzipped; never changes |
 * | `pictures/{hash}.jpg`, `pictures/{hash}-photo.jpg` | a facade's texture or photo, gzipped; never changes |
 * | `ground/...` | the ground surface, gzipped |
 * | `buildings/{id}` | a building's record |
 * | `series/{name}/{id}` | a building's samples, as the series codec wrote them |
 * | `links/{edition}/{hash}` | the name of the stack of sheets that a tile has in a series, as text |
 * | `sheets/{edition}/{stack}/{window}` | the values of a tile's features in a window of time, gzipped; never changes |
 */
export interface CitySource {
  get(key: string): Promise<Uint8Array | undefined>;
}

export const MANIFEST_KEY = 'city.json';
export const TILESET_KEY = 'tileset.json';
export const TILES_PREFIX = 'tiles/';
export const MEMBERS_PREFIX = 'members/';
export const PICTURES_PREFIX = 'pictures/';
export const PHOTO_SUFFIX = '-photo.jpg';
export const BUILDINGS_PREFIX = 'buildings/';
export const SERIES_PREFIX = 'series/';
export const LINKS_PREFIX = 'links/';
export const SHEETS_PREFIX = 'sheets/';

/** Unzips with web streams, which every runtime has. */
export async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  const stream = new Blob([bytes as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function readManifest(source: CitySource): Promise<CityManifest> {
  const bytes = await source.get(MANIFEST_KEY);
  if (!bytes) throw new CityloomError('The city has no manifest; build it again.');
  return JSON.parse(new TextDecoder().decode(await gunzip(bytes)));
}

export async function readBuilding(source: CitySource, id: string): Promise<Building | undefined> {
  const bytes = await source.get(BUILDINGS_PREFIX + id);
  return bytes && decodeRecord(new TextDecoder().decode(bytes));
}
