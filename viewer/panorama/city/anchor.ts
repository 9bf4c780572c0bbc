import { eastNorthUp, metresPerDegree, toEarthCentred } from '../../../tiler/geo/ellipsoid.ts';
import { dot, subtract, type Vector3 } from '../../../tiler/geometry/vector.ts';
import { longitudeNear } from '../../../tiler/model/bounds.ts';

export interface Place {
  lon: number;
  lat: number;
}

/** Metres east, north and up of a place on the ellipsoid: small enough numbers for single precision. */
export class Anchor {
  readonly #origin: Vector3;
  readonly #axes: Vector3[];

  constructor({ lon, lat }: Place) {
    this.#origin = toEarthCentred(lon, lat, 0);
    this.#axes = eastNorthUp(lon, lat);
  }

  /** From an Earth-centred direction. */
  direction(vector: Vector3): Vector3 {
    return this.#axes.map((axis) => dot(axis, vector)) as Vector3;
  }

  /** From an Earth-centred point. */
  point(point: Vector3): Vector3 {
    return this.direction(subtract(point, this.#origin));
  }

  place({ lon, lat }: Place, height: number): Vector3 {
    return this.point(toEarthCentred(lon, lat, height));
  }
}

/** The place so many metres away, at an azimuth in radians. */
export function walk({ lon, lat }: Place, azimuth: number, metres: number): Place {
  const [perLon, perLat] = metresPerDegree(lat);
  return {
    lon: longitudeNear(lon + (metres * Math.sin(azimuth)) / perLon, 0),
    lat: Math.min(Math.max(lat + (metres * Math.cos(azimuth)) / perLat, -90), 90),
  };
}
