import { frameAround, latitudeAt, longitudeAt } from '../geo/local-frame.ts';
import { unionOfPolygons } from '../geometry/clip.ts';
import type { Prism } from '../geometry/prism.ts';
import { polygonArea } from '../geometry/ring.ts';
import { footprintPrisms } from '../lod/footprint-prisms.ts';
import type { Polygon } from '../model/building.ts';
import { FieldFinder } from '../read/footprints/fields.ts';
import { HEIGHT_SPELLINGS } from '../read/footprints/heights.ts';
import { parseCount } from '../read/footprints/quantities.ts';
import { STOREY_HEIGHT } from '../read/footprints/typical-heights.ts';
import { groundOf, type Sketch } from './index/sketch.ts';

/** What a planner adds up. Areas are in square metres. */
export interface Measures {
  footprint: number;
  floorArea: number;
  storeys: number;
  /** Whether the storeys are the source's, and not estimated from the height. */
  storeysGiven: boolean;
}

/** A polygon in degrees, between two ellipsoidal heights. */
export interface Tier {
  polygon: Polygon;
  base: number;
  top: number;
}

/** More is a code for "unknown", such as PLATEAU's 9999. */
const MAX_STOREYS = 250;

const storeyFields = new FieldFinder({ storeys: HEIGHT_SPELLINGS.storeys });

/** Each storey counts with the building's section halfway up it, so a tower on a podium is not a slab. */
export function measuresOf(sketch: Sketch): Measures {
  const prisms = footprintPrisms(sketch.parts, frameAround(sketch.bounds));
  const ground = groundOf(sketch.parts);
  const height = sketch.bounds.top - ground;
  const given = givenStoreys(sketch);
  const storeys = given ?? Math.max(Math.round(height / STOREY_HEIGHT), 1);

  let floorArea = 0;
  let section = { prisms: [] as Prism[], area: 0 };
  for (let storey = 0; storey < storeys; storey++) {
    const level = ground + ((storey + 0.5) * height) / storeys;
    const cut = prisms.filter(({ base, top }) => base <= level && level <= top);
    const isSame = cut.length === section.prisms.length && cut.every((prism, i) => prism === section.prisms[i]);
    if (!isSame) section = { prisms: cut, area: areaUnder(cut) };
    floorArea += section.area;
  }
  return { footprint: areaUnder(prisms), floorArea, storeys, storeysGiven: given !== undefined };
}

export function tiersOf({ parts, bounds }: Sketch): Tier[] {
  const frame = frameAround(bounds);
  return footprintPrisms(parts, frame).map(({ polygon, base, top }) => ({
    polygon: polygon.map((ring) => ring.map((at, i) => (i % 2 ? latitudeAt : longitudeAt)(frame, at))),
    base,
    top,
  }));
}

function givenStoreys({ attributes }: Sketch): number | undefined {
  const counts = storeyFields.find(attributes).storeys?.map(([, value]) => Math.round(parseCount(value)));
  return counts?.find((count) => count >= 1 && count <= MAX_STOREYS);
}

function areaUnder(prisms: Prism[]): number {
  const polygons = prisms.map(({ polygon }) => polygon);
  const union = polygons.length > 1 ? unionOfPolygons(polygons) : polygons;
  return union.reduce((sum, polygon) => sum + polygonArea(polygon), 0);
}
