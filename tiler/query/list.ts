import type { CitySource } from '../model/source.ts';
import { type Filter, passes } from './filters.ts';
import type { Sketch } from './index/sketch.ts';
import type { Extent } from './index/tree.ts';
import { type Page, type Paging, type Ranked, type Ranking, walkPlaces } from './walk.ts';

export interface ListQuery extends Paging {
  /** Its east lies past 180 if it crosses the antimeridian. Without it, the whole city. */
  box?: Extent;
  filters?: Filter[];
}

/** The buildings whose bounds meet the box, in the order of their cells. */
export function listBuildings(source: CitySource, query: ListQuery): Promise<Page<Ranked>> {
  const { box, filters = [] } = query;
  const isWanted = (sketch: Sketch): boolean => passes(sketch, filters);
  return walkPlaces(
    source,
    byCell((extent) => !box || meet(extent, box), isWanted),
    query,
  );
}

export function byCell(mayHold: (extent: Extent) => boolean, isWanted: (sketch: Sketch) => boolean): Ranking {
  return {
    ranksIn: (extent, first, last) => (mayHold(extent) ? [first, last] : undefined),
    rankOf: (sketch) => (mayHold(sketch.bounds) && isWanted(sketch) ? sketch.cell : undefined),
  };
}

export function meet(a: Extent, b: Extent): boolean {
  if (a.south > b.north || a.north < b.south) return false;
  return [0, -360, 360].some((turn) => a.west + turn <= b.east && a.east + turn >= b.west);
}
