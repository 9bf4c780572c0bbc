import * as z from 'zod/mini';
import { RADIANS, type Vector3 } from '../../tiler/geo/ellipsoid.ts';

const within = (least: number, most: number): z.ZodMiniNumber => z.number().check(z.gte(least), z.lte(most));

export const SPAN = { least: 40, most: 360 };
export const HORIZON = { least: 0.2, usual: 0.7, most: 1 };

/** Where the user stands and looks, as the link keeps it. */
export const STANCE = z.object({
  lon: within(-180, 180),
  lat: within(-90, 90),
  /** Degrees clockwise from north, in the middle of the picture. */
  heading: within(0, 360),
  /** Degrees from the left edge to the right. */
  span: z._default(within(SPAN.least, SPAN.most), SPAN.most),
  /** The share of the picture that lies above the horizon. */
  horizon: z._default(within(HORIZON.least, HORIZON.most), HORIZON.usual),
  wireframe: z._default(z.boolean(), false),
});
export type Stance = z.infer<typeof STANCE>;

/** A window on an upright cylinder of radius 1 around the eye. A point on it has an azimuth and a rise. */
export interface View {
  /** Metres east, north and up, as in the meshes. */
  eye: Vector3;
  /** Radians, like every azimuth. */
  heading: number;
  width: number;
  height: number;
  /** Pixels to a radian, and to a unit of rise. */
  scale: number;
  /** The rise at the upper and the lower edge. */
  top: number;
  bottom: number;
}

/** A taller window would be mostly zenith, so an upright screen shows less than the full circle. */
export const MAX_RISE = 4;

export function widestSpan(width: number, height: number): number {
  return Math.min(SPAN.most, (MAX_RISE * width) / height / RADIANS);
}

export function viewFrom(eye: Vector3, { heading, span, horizon }: Stance, width: number, height: number): View {
  const scale = width / (Math.min(span, widestSpan(width, height)) * RADIANS);
  const top = (horizon * height) / scale;
  return { eye, heading: heading * RADIANS, width, height, scale, top, bottom: top - height / scale };
}
