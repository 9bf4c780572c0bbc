import { padBounds } from '../../geo/local-frame.ts';
import { TOUCHING } from '../../lod/covers.ts';
import { attribute } from '../../model/attributes.ts';
import { type Building, facadeTexturesOf } from '../../model/building.ts';
import { FACADE_ATTRIBUTE, STYLE_ATTRIBUTE } from '../../model/marks.ts';
import { type CitySource, gunzip, PICTURES_PREFIX, readBuilding } from '../../model/source.ts';
import type { Sketch } from '../index/sketch.ts';
import { withTints } from '../index/tints.ts';
import type { Extent } from '../index/tree.ts';
import { QUERY_LIMITS } from '../limits.ts';
import { byCell, meet } from '../list.ts';
import { walkPlaces } from '../walk.ts';

export function isStyled({ attributes }: Building): boolean {
  return attribute(attributes, STYLE_ATTRIBUTE) !== undefined;
}

/** Whether the grammar derives its walls: in a style, or for a known facade. */
export function isDressed(building: Building): boolean {
  return isStyled(building) || attribute(building.attributes, FACADE_ATTRIBUTE) !== undefined;
}

/** The other buildings that may stand against the walls of those in a style. */
export function neighboursOf(source: CitySource, sketches: Sketch[]): Promise<Sketch[]> {
  return touching(source, sketches.filter(isStyled), sketches);
}

/** The buildings that may stand against some others, without those that are `known`. */
export async function touching(
  source: CitySource,
  buildings: Pick<Sketch, 'id' | 'bounds'>[],
  known = buildings,
): Promise<Sketch[]> {
  const reaches = buildings.map(({ bounds }) => padBounds(bounds, 2 * TOUCHING));
  if (!reaches.length) return [];
  const ids = new Set(known.map(({ id }) => id));
  const ranking = byCell(
    (extent: Extent) => reaches.some((reach) => meet(extent, reach)),
    ({ id }) => !ids.has(id),
  );
  const { items } = await walkPlaces(source, ranking, { limit: QUERY_LIMITS.modelBuildings });
  return items.map(({ sketch }) => sketch);
}

/** The records that say more than their sketches, for as many of the first buildings as the limits allow. */
export async function recordsOf(source: CitySource, sketches: Sketch[]): Promise<Map<Sketch, Building>> {
  const wanted: Sketch[] = [];
  let vertices = 0;
  for (const [i, sketch] of sketches.entries()) {
    const saysMore = sketch.vertices > 0 || (i < QUERY_LIMITS.styledRecords && isDressed(sketch));
    if (!saysMore || vertices + sketch.vertices > QUERY_LIMITS.modelVertices) continue;
    vertices += sketch.vertices;
    if (wanted.push(sketch) === QUERY_LIMITS.modelRecords) break;
  }
  const records = new Map<Sketch, Building>();
  await Promise.all(
    wanted.map(async (sketch) => {
      const record = await readBuilding(source, sketch.id);
      if (record) records.set(sketch, { ...record, parts: withTints(record.parts, sketch.tints) });
    }),
  );
  return records;
}

/** The textures of the first buildings' facades. Other facades lose theirs, and show their paints. */
export async function takeTextures(source: CitySource, records: Building[]): Promise<[string, Uint8Array][]> {
  const textures = new Map<string, Uint8Array>();
  for (const name of [...new Set(records.flatMap(facadeTexturesOf))].slice(0, QUERY_LIMITS.facadeTextures)) {
    const body = await source.get(PICTURES_PREFIX + name);
    if (body) textures.set(name, await gunzip(body));
  }
  for (const { facade } of records.flatMap(({ facades = [] }) => facades)) {
    if (facade.texture && !textures.has(facade.texture)) facade.texture = undefined;
  }
  return [...textures];
}
