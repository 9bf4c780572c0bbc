import type { AttachedFacade } from '../grammar/derive/facade-tree.ts';
import type { Attributes } from './attributes.ts';

/**
 * What every reader yields and every later stage takes.
 * Coordinates are WGS 84 degrees; elevations are metres above the ellipsoid.
 */
export interface Building {
  /** The source's id. Records that share one are merged into one building. */
  id: string;
  attributes: Attributes;
  parts: Part[];
  /** Absent unless some wall has one. */
  facades?: AttachedFacade[];
  /** Set on a record that describes only one part of the building `id`: that part's own id. */
  partId?: string;
}

export type Part = Footprint | Surfaces | Model;

/** sRGB, as 0xRRGGBB. */
export type Colour = number;

/** x, y, x, y, ... in either direction, without a repeat of the first point. */
export type Ring = number[];

/** The outer ring, then the holes. */
export type Polygon = Ring[];

export type HeightSource = 'given' | 'storeys' | 'guessed';

/** An outline to extrude. */
export interface Footprint {
  kind: 'footprint';
  polygons: Polygon[];
  /** The elevation that the heights count from; absent where the source has none. */
  ground?: number;
  /** Metres by which the walls go on below `ground`, to leave no gap on a slope. */
  foundation?: number;
  minHeight: number;
  height: number;
  heightSource: HeightSource;
  /** Marks a `building:part`, which stands in for the outline that it covers. */
  replacesOutline?: boolean;
  wallColour?: Colour;
  roofColour?: Colour;
  /** Above the ground, as the source states them. */
  storeys?: number;
  roof?: Roof;
}

/** What a source says about a footprint's roof, in the terms of OpenStreetMap. The footprint's height includes it. */
export interface Roof {
  /** In lower case, such as `gabled`. */
  shape?: string;
  height?: number;
  /** Degrees of slope. */
  angle?: number;
  /** The compass bearing, in degrees, that its main slope faces. */
  direction?: number;
  /** Whether the ridge runs along the outline's longer side or across it. */
  orientation?: 'along' | 'across';
}

/** Measured polygons that share vertices: one solid's outer shell, or one loose set of surfaces. */
export interface Surfaces {
  kind: 'surfaces';
  /** Longitude, latitude, elevation, longitude, ... */
  vertices: number[];
  faces: Face[];
}

export type SurfaceKind = 'roof' | 'wall' | 'ground' | 'window' | 'door';

export interface Face {
  /** Vertex indices of the outer ring, then of the holes, without a repeat of the first. */
  rings: number[][];
  /** Absent where the source does not say; the face's slope then decides. */
  surface?: SurfaceKind;
  colour?: Colour;
  /** From 0 to below 1; absent for an opaque face. */
  opacity?: number;
  /** With one list of coordinates for each ring. It hides the colour. */
  texture?: Texture<number[][]>;
}

/** A triangle mesh of one material, such as a piece of a planner's proposal or of a photogrammetry result. */
export interface Model {
  kind: 'model';
  /** Longitude, latitude, elevation, longitude, ... */
  vertices: number[];
  /** Unit vectors: east, north, up, east, ... Absent where the source has none. */
  normals?: number[];
  /** Counter-clockwise seen from outside. */
  indices: number[];
  colour?: Colour;
  /** One for each vertex, in place of `colour`. */
  colours?: Colour[];
  /** From 0 to below 1; absent for an opaque model. */
  opacity?: number;
  /** It hides the colours. */
  texture?: Texture<number[]>;
  /** Set where the source gives no elevation: the building's lowest point is then at 0, waiting for the ground. */
  unplaced?: boolean;
}

export interface Texture<Coordinates = number[] | number[][]> {
  /** The name that an `ImageSink` gave. */
  image: string;
  /** What lies beyond the image's edges. */
  wrap: 'repeat' | 'mirror' | 'clamp';
  /** u, v, u, v, ... for each corner. As in glTF, 0, 0 is the image's top left and 1, 1 its bottom right. */
  uvs: Coordinates;
}

export function texturesOf({ parts }: Building): Texture[] {
  return parts.flatMap((part): Texture[] => {
    if (part.kind === 'surfaces') return part.faces.flatMap(({ texture }) => texture ?? []);
    return part.kind === 'model' && part.texture ? [part.texture] : [];
  });
}

/** The names of the pictures that its facades show. */
export function facadeTexturesOf({ facades = [] }: Building): string[] {
  return facades.flatMap(({ facade }) => facade.texture ?? []);
}
