import type { TileNode } from '../content/tileset.ts';
import type { LocalFrame } from '../geo/local-frame.ts';
import type { Prism } from '../geometry/prism.ts';
import type { StyleBundle } from '../grammar/style.ts';
import type { SourceImage } from '../model/image.ts';
import type { Level, TileSettings } from '../model/manifest.ts';
import type { Resource } from './resource.ts';
import type { SkippedBuilding } from './summary.ts';

/** The prisms that a level shows, from which the next coarser one is made. */
export interface Massing {
  frame: LocalFrame;
  prisms: Prism[];
  /** Metres by which they miss the full surfaces. */
  deviation: number;
  /** In a district, the building of each prism. */
  ids?: string[];
  /** Among blocks, the tile whose features the prisms are. */
  tile?: string;
}

/** Makes the mass and full tiles of some neighbouring buildings. */
export interface DistrictJob {
  kind: 'district';
  settings: TileSettings;
  records: string[];
  images: SourceImage[];
  /** Of its known facades: gzipped, by their names. */
  facadeTextures?: Map<string, Uint8Array>;
  styling?: Styling;
}

export interface Styling {
  /** Where the city keeps the bundle. */
  key: string;
  bundle: StyleBundle;
  /** The records of the buildings that touch the district from outside. */
  neighbours: string[];
}

/** Makes one tile of blocks from the massings below it. */
export interface BlocksJob {
  kind: 'blocks';
  /** The name of its area. */
  area: string;
  settings: TileSettings;
  massings: Massing[];
}

/** Jobs and their results are plain data, and a result depends on nothing but its job. */
export type Job = DistrictJob | BlocksJob;

export interface PlannedTile {
  level: Level;
  triangles: number;
}

export type BuiltTile = PlannedTile & Resource;

export interface JobResult {
  /** A district's subtrees, or the one tile of blocks without its children. */
  nodes: TileNode[];
  tiles: BuiltTile[];
  /** The tiles that will be derived on demand, and what from. */
  planned: PlannedTile[];
  recipes: Resource[];
  massing?: Massing;
  /** Of a tile of blocks, gzipped. */
  membership?: Uint8Array;
  skipped: SkippedBuilding[];
  failedRoofs: number;
  /** A fault that the user can cure. It travels as text, as an error loses its class between threads. */
  fault?: string;
}

export function emptyResult(): JobResult {
  return { nodes: [], tiles: [], planned: [], recipes: [], skipped: [], failedRoofs: 0 };
}
