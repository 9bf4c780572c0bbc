import { metresPerDegree, RADIANS } from '../../../tiler/geo/ellipsoid.ts';
import { add, type Vector3 } from '../../../tiler/geometry/vector.ts';
import { longitudeNear } from '../../../tiler/model/bounds.ts';
import type { Place } from './anchor.ts';

/** Metres beyond which the haze hides everything. */
export const RANGE = 12_000;

/** A tile as Cityloom writes it: a region, `REPLACE`, and a transform that only moves. */
export interface TileJson {
  boundingVolume: { region: number[] };
  geometricError: number;
  transform?: number[];
  content?: { uri: string };
  children?: TileJson[];
}

export interface ChosenTile {
  url: string;
  /** Earth-centred. */
  origin: Vector3;
  distance: number;
}

export interface Eye extends Place {
  height: number;
}

/** The tiles all around the eye whose geometric error it sees under at most `maxAngle` radians, nearest first. */
export async function chooseTiles(
  tilesetUrl: string,
  readRoot: (url: string) => Promise<TileJson>,
  eye: Eye,
  maxAngle: number,
): Promise<ChosenTile[]> {
  async function visit(tile: TileJson, base: string, parentOrigin: Vector3): Promise<ChosenTile[]> {
    const distance = distanceTo(tile.boundingVolume.region, eye);
    if (distance > RANGE) return [];
    const origin = add(parentOrigin, (tile.transform?.slice(12, 15) ?? [0, 0, 0]) as Vector3);
    const url = tile.content && new URL(tile.content.uri, base).href;
    if (url?.endsWith('.json')) return visit(await readRoot(url), url, origin);
    if (url && (!tile.children || tile.geometricError <= maxAngle * distance)) return [{ url, origin, distance }];
    return (await Promise.all((tile.children ?? []).map((child) => visit(child, base, origin)))).flat();
  }
  const tiles = await visit(await readRoot(tilesetUrl), tilesetUrl, [0, 0, 0]);
  return tiles.sort((a, b) => a.distance - b.distance);
}

function distanceTo(region: number[], { lon, lat, height }: Eye): number {
  const [west, south, east, north] = region.map((radians) => radians / RADIANS);
  const [base, top] = region.slice(4);
  const halfWidth = (east - west + (east < west ? 360 : 0)) / 2;
  const middle = west + halfWidth;
  const [perLon, perLat] = metresPerDegree(lat);
  return Math.hypot(
    Math.max(Math.abs(longitudeNear(lon, middle) - middle) - halfWidth, 0) * perLon,
    Math.max(south - lat, lat - north, 0) * perLat,
    Math.max(base - height, height - top, 0),
  );
}
