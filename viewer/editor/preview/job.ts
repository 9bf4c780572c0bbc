// What the page and its preview worker say to each other.
import type { Facade } from '../../../tiler/grammar/derive/facade-tree.ts';
import type { Place } from '../../../tiler/grammar/language/errors.ts';
import type { StyleBundle } from '../../../tiler/grammar/style.ts';
import type { Building } from '../../../tiler/model/building.ts';

/** One wall on its own, or a whole building. */
export type Job = { style: StyleBundle } & ({ facade: Facade } | { building: Building });

/** Floats for each vertex: position, normal, colour as light, and texture coordinates. */
export const VERTEX_LAYOUT = [3, 3, 3, 2];

/** Triangles of one finish. */
export interface Batch {
  vertices: Float32Array;
  indices: Uint32Array;
  opacity: number;
  texture?: { image: string; repeats: boolean };
}

export interface Model {
  batches: Batch[];
  /** The corners of its box, z up. */
  low: number[];
  high: number[];
}

export interface Fault {
  message: string;
  place?: Place;
}

export type Outcome = { model: Model } | { fault: Fault };
