import type { SeriesInfo } from '../series/info.ts';
import type { Bounds } from './bounds.ts';

export const COMPRESSIONS = ['meshopt', 'draco', 'none'] as const;
export type Compression = (typeof COMPRESSIONS)[number];

/**
 * From coarse to fine. Below the mass, a plain building has `full`, after `reduced` if it has textures or models.
 * One in a style has `roof`, and then the two that are derived on demand.
 */
export const LEVELS = ['blocks', 'mass', 'reduced', 'full', 'roof', 'openings', 'relief'] as const;
export const DERIVED_LEVELS: readonly Level[] = ['openings', 'relief'];
export type Level = (typeof LEVELS)[number];

/**
 * `json` is text, in which a value other than a string is written as JSON. Booleans are among those: a boolean
 * column cannot mark a gap, and loaders.gl refuses a tile that has one.
 */
export type ColumnType = 'int32' | 'int64' | 'uint64' | 'float64' | 'string' | 'json';

/** One attribute as the tiles carry it. Its type is the same in every tile of a city. */
export interface Column {
  /** The attribute's name in the source. */
  name: string;
  /** Its name in the tiles, where only ASCII letters, digits and `_` are allowed. */
  property: string;
  type: ColumnType;
}

/** How a city's tiles are encoded. */
export interface TileSettings {
  compression: Compression;
  normals: boolean;
  /** Whether derived tiles may draw repeated assets as instances. */
  instancing: boolean;
  columns: Column[];
}

export interface LevelTotals {
  level: Level;
  tiles: number;
  /** An estimate for a derived level. */
  triangles: number;
  /** Gzipped; zero for a derived level, which is not stored. */
  bytes: number;
  largestTileBytes: number;
}

/** What a city says about itself. */
export interface CityManifest extends TileSettings {
  formatVersion: number;
  /** A hash that changes whenever anything in the city does. */
  revision: string;
  buildings: number;
  bounds: Bounds;
  /** Where a viewer should open: all of a compact city, or the most built-up region of a scattered one. */
  focus: Bounds;
  attribution: string[];
  /** The most used of the attributes that the tiles leave out, if there are any. Queries know them all the same. */
  otherAttributes?: string[];
  /** The style that its buildings are dressed in, and where the city keeps it. */
  style?: { name: string; key: string };
  levels: LevelTotals[];
  /** Absent if it has none. */
  series?: SeriesInfo[];
}
