// The shapes of the JSON answers, which the viewer shares.

import type { z } from 'zod';
import type { Facade } from '../../tiler/grammar/derive/facade-tree.ts';
import type { Building } from '../../tiler/model/building.ts';
import type { WallInfo } from '../../tiler/query/walls.ts';
import type {
  buildingSchema,
  citiesSchema,
  errorSchema,
  listSchema,
  nearbySchema,
  searchSchema,
  seriesSchema,
  tableSchema,
} from './schemas.ts';

export type ErrorBody = z.infer<typeof errorSchema>;
export type CitiesBody = z.infer<typeof citiesSchema>;
export type CityListing = CitiesBody['cities'][number];
export type BuildingBody = z.infer<typeof buildingSchema>;
export type ListBody = z.infer<typeof listSchema>;
export type LocatedBuilding = ListBody['buildings'][number];
export type NearbyBody = z.infer<typeof nearbySchema>;
export type SearchBody = z.infer<typeof searchSchema>;
export type SeriesBody = z.infer<typeof seriesSchema>;
export type TableBody = z.infer<typeof tableSchema>;
export type TableRow = TableBody['rows'][number];

/** Map tiles to drape over the viewer's ground. */
export interface Basemap {
  /** An XYZ template in Web Mercator, such as `https://tiles.example.org/{z}/{x}/{y}.png`. */
  url: string;
  /** The credit that the map's licence asks for, as plain text. */
  credit?: string;
}

export interface ViewerSettings {
  basemap?: Basemap;
  /** Set where cities announce their revisions at `events`. */
  live?: true;
}

/** One wall of a building. */
export interface WallView extends Omit<WallInfo, 'attached'> {
  /** Its `texture` is a URL. */
  facade?: Facade;
  /** The URL of the picture that the facade was made from. */
  photo?: string;
}

/** The answer of `GET /cities/{city}/buildings/{id}/facades`. */
export interface FacadesView {
  walls: WallView[];
  building: Building;
  /** The URL of the city's `StyleBundle`. */
  style?: string;
}

/** The body of a `PUT` to that address. A picture is a data: URL, or the URL that `GET` gave, which keeps it. */
export interface FacadesBody {
  facades: { at: [lon: number, lat: number]; facade: Facade; photo?: string }[];
}
