import type { Vector3 } from '../geometry/vector.ts';
import type { Cover } from '../grammar/derive/wall.ts';
import type { TileSettings } from '../model/manifest.ts';
import { TILES_PREFIX } from '../model/source.ts';

export const RECIPES_PREFIX = 'recipes/';
export const STYLES_PREFIX = 'styles/';

/** In a building's frame. Nothing derived from the building leaves it, which makes its tiles' volumes known ahead. */
export type Box = [west: number, south: number, base: number, east: number, north: number, top: number];

/** Raise this with any change to what a recipe derives to, so that new builds give those tiles new names. */
export const DERIVATION_VERSION = 2;

/** Everything that some derived tiles are made from. It is stored under its hash, which also names those tiles. */
export interface Recipe {
  derivationVersion: number;
  settings: TileSettings;
  /** The key of the style's bundle, so that another style makes another hash. Absent in a city without one. */
  style?: string;
  /** Earth-centred. The tiles are relative to it. */
  origin: Vector3;
  members: { record: string; covers: Cover[]; box: Box }[];
  /** The members of each relief tile. The openings tile holds them all. */
  groups: number[][];
  /** The JPEGs of its known facades in base64, by their names. So it outlives them for as long as it is kept itself. */
  textures?: Record<string, string>;
}

/** One of a recipe's tiles. */
export interface DerivedTile {
  recipeKey: string;
  /** Absent for the openings tile. */
  group?: number;
}

const DERIVED_KEY = new RegExp(`^${TILES_PREFIX}([\\da-f]{20})-(?:openings|relief-(0|[1-9]\\d{0,5}))\\.glb$`);

export function derivedTileName(recipeName: string, group?: number): string {
  return recipeName.replace('.json', group === undefined ? '-openings.glb' : `-relief-${group}.glb`);
}

/** What a key asks for, if it names a derived tile. */
export function parseDerivedKey(key: string): DerivedTile | undefined {
  const match = DERIVED_KEY.exec(key);
  return match
    ? { recipeKey: `${RECIPES_PREFIX}${match[1]}.json`, group: match[2] ? Number(match[2]) : undefined }
    : undefined;
}
