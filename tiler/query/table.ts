import { containsPoint } from '../geometry/ring.ts';
import { centreOfBounds, emptyBounds, includePoint, longitudeNear } from '../model/bounds.ts';
import type { Ring } from '../model/building.ts';
import { type CitySource, readBuilding } from '../model/source.ts';
import { type Filter, passes } from './filters.ts';
import { type Sketch, sketchOf } from './index/sketch.ts';
import type { Extent } from './index/tree.ts';
import { byCell, meet } from './list.ts';
import { type Page, type Paging, walkPlaces } from './walk.ts';

/** A building must pass every test that is given. */
export interface TableQuery extends Paging {
  ids?: string[];
  /** A district's corners in degrees. A building belongs to it by its middle, so neighbouring districts share none. */
  polygon?: Ring;
  filters?: Filter[];
}

/** The buildings of a selection or a district. Ids that the city lacks are left out. */
export async function tableOf(source: CitySource, query: TableQuery): Promise<Page<Sketch>> {
  const { ids, polygon, filters = [] } = query;
  const district = polygon && districtOf(polygon);
  const isWanted = (sketch: Sketch): boolean => passes(sketch, filters) && (district?.holds(sketch) ?? true);

  if (ids) {
    const sketches: Sketch[] = [];
    // One record at a time, as each may be a large model.
    for (const id of new Set(ids)) {
      const building = await readBuilding(source, id);
      if (building) sketches.push(sketchOf(building, []));
    }
    return { items: sketches.filter(isWanted) };
  }
  const ranking = byCell((extent) => !district || meet(extent, district.box), isWanted);
  const { items, next } = await walkPlaces(source, ranking, query);
  return { items: items.map(({ sketch }) => sketch), next };
}

function districtOf(corners: Ring): { box: Extent; holds(sketch: Sketch): boolean } {
  const [anchor] = corners;
  const ring = corners.map((degrees, i) => (i % 2 ? degrees : longitudeNear(degrees, anchor)));
  const box = emptyBounds();
  for (let i = 0; i < ring.length; i += 2) includePoint(box, ring[i], ring[i + 1], 0);
  return {
    box,
    holds({ bounds }) {
      const [lon, lat] = centreOfBounds(bounds);
      return containsPoint([ring], longitudeNear(lon, anchor), lat);
    },
  };
}
