import type { Structure, Volume } from './buildings/structure.ts';
import { datesOf } from './dates.ts';
import { heading, type Point } from './plane.ts';

type Position = [lon: number, lat: number];

/** A GeoJSON feature: a building, or a part of the one before it. */
export interface GeneratedFeature {
  type: 'Feature';
  id: string;
  properties: Record<string, string | number>;
  geometry: { type: 'Polygon'; coordinates: Position[][] };
}

/** Coordinates have seven decimals, about a centimetre, as in OpenStreetMap. */
const UNITS_PER_DEGREE = 1e7;

/** Turns buildings in metres into features in degrees. */
export class FeatureMaker {
  readonly #centre: Position;
  readonly #metresPerDegree: Point;

  constructor(centre: Position) {
    // WGS 84's series, as the exact formula in geo/ellipsoid.ts takes its sines from the engine.
    const cos = (multiple: number): number => heading(multiple * centre[1]).x;
    this.#centre = centre;
    this.#metresPerDegree = {
      x: 111_412.84 * cos(1) - 93.5 * cos(3),
      y: 111_132.92 - 559.82 * cos(2) + 1.175 * cos(4),
    };
  }

  /** The building, then its parts. */
  featuresOf(structure: Structure, serial: number): GeneratedFeature[] {
    const id = `building-${serial}`;
    // Beyond the antimeridian a building moves as a whole, so that none of its rings goes round the world.
    const turns = Math.round((this.#centre[0] + structure.outline[0].x / this.#metresPerDegree.x) / 360);
    const meridian = this.#centre[0] - 360 * turns;
    const features = [this.#feature(id, buildingTags(structure, serial), structure.outline, meridian)];
    for (const part of structure.parts ?? []) {
      features.push(this.#feature(`${id}-part-${features.length}`, partTags(part, id), part.outline, meridian));
    }
    return features;
  }

  #feature(
    id: string,
    properties: GeneratedFeature['properties'],
    outline: Point[],
    meridian: number,
  ): GeneratedFeature {
    const position = ({ x, y }: Point): Position => [
      rounded(meridian + x / this.#metresPerDegree.x, UNITS_PER_DEGREE),
      rounded(this.#centre[1] + y / this.#metresPerDegree.y, UNITS_PER_DEGREE),
    ];
    const ring = outline.map(position);
    ring.push(position(outline[0]));
    return { type: 'Feature', id, properties, geometry: { type: 'Polygon', coordinates: [ring] } };
  }
}

function buildingTags(structure: Structure, serial: number): GeneratedFeature['properties'] {
  const { type, height, levels, use, address, name } = structure;
  const tags = {
    building: type,
    height: rounded(height, 10),
    'building:levels': levels,
    ...datesOf(structure, serial),
    use,
    'addr:street': address.street,
    'addr:housenumber': String(address.number),
    source: 'generated',
  };
  return name ? { name, ...tags } : tags;
}

function partTags({ base, top, storeys, roof }: Volume, building: string): GeneratedFeature['properties'] {
  return {
    kind: 'building_part',
    root_id: building,
    height: rounded(top, 10),
    ...(base > 0 && { min_height: rounded(base, 10) }),
    ...(storeys && { 'building:levels': storeys[1] }),
    ...(storeys?.[0] && { 'building:min_level': storeys[0] }),
    ...(roof && { 'roof:shape': roof.shape, 'roof:colour': roof.colour }),
    ...(roof?.height && { 'roof:height': rounded(roof.height, 10) }),
    source: 'generated',
  };
}

function rounded(value: number, steps: number): number {
  return Math.round(value * steps) / steps;
}
