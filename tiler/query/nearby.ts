import type { CitySource } from '../model/source.ts';
import { type Filter, passes } from './filters.ts';
import type { Extent } from './index/tree.ts';
import { distanceTo, seesDisc, seesRing, type View, Viewpoint } from './viewpoint.ts';
import { type Page, type Paging, type Ranked, type Ranking, walkPlaces } from './walk.ts';

export interface NearbyQuery extends Paging {
  lon: number;
  lat: number;
  /** Metres. */
  radius: number;
  view?: View;
  filters?: Filter[];
}

/**
 * The buildings whose footprints come within the radius, nearest first. Each one's rank is its distance in metres.
 *
 * @example
 * const { items, next } = await findNearby(city, { lon: 4.36, lat: 52.01, radius: 200, limit: 20 });
 */
export function findNearby(source: CitySource, query: NearbyQuery): Promise<Page<Ranked>> {
  const { lon, lat, radius, view, filters = [] } = query;
  const viewpoint = new Viewpoint(lon, lat);

  function distancesTo(extent: Extent): [least: number, most: number] | undefined {
    const disc = viewpoint.discAround(extent);
    if (!disc) return undefined;
    const middle = Math.hypot(disc.east, disc.north);
    if (middle - disc.radius > radius || (view && !seesDisc(view, disc))) return undefined;
    return [Math.max(middle - disc.radius, 0), middle + disc.radius];
  }

  const ranking: Ranking = {
    ranksIn: distancesTo,
    rankOf(sketch) {
      if (!passes(sketch, filters)) return undefined;
      const polygons = sketch.parts.flatMap((part) =>
        part.polygons.map((rings) => rings.map((r) => viewpoint.project(r))),
      );
      const distance = distanceTo(polygons);
      const isSeen = !view || !distance || polygons.some(([outer]) => seesRing(view, outer));
      return distance <= radius && isSeen ? distance : undefined;
    },
  };
  return walkPlaces(source, ranking, query);
}
