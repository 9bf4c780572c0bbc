import { dot, type Vector3 } from '../geometry/vector.ts';
import { eastNorthUp, RADIANS } from './ellipsoid.ts';

const J2000 = Date.UTC(2000, 0, 1, 12);
const DAY_MS = 86_400_000;

/**
 * The unit vector towards the sun, Earth-fixed, at a time in milliseconds since 1970. These are the Astronomical
 * Almanac's low-precision formulas, without refraction.
 */
export function towardsSun(time: number): Vector3 {
  const days = (time - J2000) / DAY_MS;
  const anomaly = (357.528 + 0.9856003 * days) * RADIANS;
  const longitude = (280.46 + 0.9856474 * days + 1.915 * Math.sin(anomaly) + 0.02 * Math.sin(2 * anomaly)) * RADIANS;
  const obliquity = (23.439 - 4e-7 * days) * RADIANS;
  const [x, y] = [Math.cos(longitude), Math.cos(obliquity) * Math.sin(longitude)];
  const earthTurn = (280.46061837 + 360.98564736629 * days) * RADIANS;
  const [cos, sin] = [Math.cos(earthTurn), Math.sin(earthTurn)];
  return [x * cos + y * sin, y * cos - x * sin, Math.sin(obliquity) * Math.sin(longitude)];
}

/** Degrees clockwise from north, and above the horizon. */
export function sunInSky(time: number, lon: number, lat: number): { bearing: number; elevation: number } {
  const [east, north, up] = eastNorthUp(lon, lat).map((axis) => dot(axis, towardsSun(time)));
  return { bearing: (Math.atan2(east, north) / RADIANS + 360) % 360, elevation: Math.asin(up) / RADIANS };
}
