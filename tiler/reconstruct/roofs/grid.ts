import { geoidHeight } from '../../geo/crs/geoid.ts';
import type { Point } from '../../geo/crs/projection.ts';
import { type Crs, resolveCrs } from '../../geo/crs/resolve.ts';
import { shiftAt, Transform } from '../../geo/crs/transform.ts';
import type { Ring } from '../../model/building.ts';
import type { CloudSystem } from '../points/las/system.ts';

/** The most by which a grid may stretch lengths, as Web Mercator does, before pitches would be wrong. */
const MOST_STRETCH = 0.01;

/**
 * The system in which roofs are made and written: the cloud's own if CityJSON can name it and it is true to scale,
 * else the UTM zone. Its coordinates here are metres, whatever its unit, and heights count from sea level.
 */
export class Grid {
  readonly code: string;
  /** Metres in one unit of the system, for x, y and z alike. */
  readonly unit: number;
  readonly #crs: Crs;
  readonly #transform: Transform;
  readonly #place: [lon: number, lat: number];

  constructor(cloud: Crs, lon: number, lat: number) {
    const zone = Math.floor((lon + 540) / 6) % 60;
    this.#crs = resolveCrs(`EPSG:${isUsable(cloud, lon, lat) ? cloud.horizontal : (lat < 0 ? 32701 : 32601) + zone}`);
    this.#transform = new Transform(this.#crs, shiftAt(this.#crs, lon, lat));
    this.#place = [lon, lat];
    this.code = this.#crs.horizontal;
    this.unit = this.#crs.projection.unit;
  }

  /** From WGS 84 degrees. */
  ringOf(degrees: Ring): Ring {
    const ring: Ring = [];
    for (let i = 0; i < degrees.length; i += 2) {
      const first = this.#project(degrees[i], degrees[i + 1]);
      // A datum shift without heights does not quite undo itself; aiming off by the miss gives back the surveyed corner.
      const back = { ...first };
      this.#transform.position(back);
      const { x, y } = this.#project(2 * degrees[i] - back.x, 2 * degrees[i + 1] - back.y);
      ring.push(x * this.unit, y * this.unit);
    }
    return ring;
  }

  /** Converts a cloud's x, y, z, x, ... in place. */
  converterFrom({ crs, scale }: CloudSystem): (positions: Float64Array) => void {
    const transform = new Transform(crs, shiftAt(crs, ...this.#place));
    const isSame = crs.horizontal === this.code;
    return (positions) => {
      for (let i = 0; i < positions.length; i += 3) {
        let point = { x: positions[i] * scale, y: positions[i + 1] * scale, z: positions[i + 2] * crs.heightUnit };
        if (!isSame || crs.ellipsoidal) {
          const degrees = { ...point };
          transform.position(degrees);
          const geoid = crs.ellipsoidal ? geoidHeight(degrees.x, degrees.y) : 0;
          point = { ...(isSame ? point : this.#project(degrees.x, degrees.y)), z: degrees.z - geoid };
        }
        positions[i] = point.x * this.unit;
        positions[i + 1] = point.y * this.unit;
        positions[i + 2] = point.z;
      }
    };
  }

  #project(lon: number, lat: number): Point {
    const point = { x: lon, y: lat, z: 0 };
    if (Number.isFinite(lon + lat)) this.#transform.positionInSystem(point);
    return point;
  }
}

function isUsable({ horizontal, projection }: Crs, lon: number, lat: number): boolean {
  if (projection.kind !== 'projected' || !/^\d+$/.test(horizontal)) return false;
  const [here, east, north] = [
    [0, 0],
    [1e-3, 0],
    [0, 1e-3],
  ].map(([dx, dy]) => {
    const point = { x: lon + dx, y: lat + dy, z: 0 };
    projection.project(point);
    return point;
  });
  // Negative where the axes are mirrored, which would turn the solids inside out.
  const area = ((east.x - here.x) * (north.y - here.y) - (east.y - here.y) * (north.x - here.x)) * projection.unit ** 2;
  return Math.abs(Math.sqrt(area / (111.2 ** 2 * Math.cos((lat * Math.PI) / 180))) - 1) < MOST_STRETCH;
}
