// What the page and its preview worker say to each other.
import type { WallView } from '../../../src/server/api.ts';
import type { Facade } from '../../../tiler/grammar/derive/facade-tree.ts';
import type { Place } from '../../../tiler/grammar/language/errors.ts';
import type { StyleBundle } from '../../../tiler/grammar/style.ts';
import type { Building } from '../../../tiler/model/building.ts';

export type WallPlace = Pick<WallView, 'at' | 'width' | 'bearing'>;

/** A building, with the walls that neighbours stand against and the one to look at. */
export interface Site {
  building: Building;
  partyWalls?: WallPlace[];
  focus?: WallPlace;
}

/** One wall on its own, or a whole building. */
export type Job = { style: StyleBundle } & ({ facade: Facade } | Site);

/** Floats for each vertex: position, normal, colour as light, and texture coordinates. */
export const VERTEX_LAYOUT = [3, 3, 3, 2];

/** Triangles of one finish. */
export interface Batch {
  vertices: Float32Array;
  indices: Uint32Array;
  opacity: number;
  texture?: { image: string; repeats: boolean };
}

/** With z up. */
export interface Box {
  low: number[];
  high: number[];
}

export interface Model {
  batches: Batch[];
  box: Box;
  /** What the view is to hold. */
  focus: Box;
}

export interface Fault {
  message: string;
  place?: Place;
}

export type Outcome = { model: Model } | { fault: Fault };
