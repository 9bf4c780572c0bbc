import { cross, dot, type Vector3 } from '../../../tiler/geometry/vector.ts';
import type { Job, Model } from './job.ts';

export interface Camera {
  eye: number[];
  /** Right, up and back. */
  axes: Vector3[];
  /** The scales of x and y, then the near and far distances. */
  lens: number[];
  sun: Vector3;
}

/** Where the user looks from. Angles are in radians, and a heading of 0 is from the south. */
export interface Orbit {
  heading: number;
  pitch: number;
  /** At 1, the model just fits. */
  zoom: number;
}

const FOCAL_LENGTH = 3.5;
const MARGIN = 1.15;

/** A wall is seen a little from its right, which shows its relief; a building from above its eaves. */
export function firstOrbitOf(job: Job): Orbit {
  const bearing = 'facade' in job ? 180 : job.focus?.bearing;
  const heading = 0.45 + Math.PI * (1 - (bearing ?? 180) / 180);
  return { heading, pitch: bearing === undefined ? 0.4 : 0.12, zoom: 1 };
}

export function cameraOf({ heading, pitch, zoom }: Orbit, { box, focus }: Model, aspect: number): Camera {
  const { low, high } = focus;
  const back = directionOf(heading, pitch);
  const right: Vector3 = [Math.cos(heading), Math.sin(heading), 0];
  const up = cross(back, right);
  const half = low.map((value, k) => (high[k] - value) / 2) as Vector3;
  const radius = Math.hypot(...half);
  // The cylinder around the model is what must fit, so that turning does not change the distance.
  const around = Math.hypot(half[0], half[1]);
  const tall = dot([around, half[2], 0], [Math.abs(back[2]), up[2], 0]);
  const distance = radius / 3 + (MARGIN * FOCAL_LENGTH * Math.max(around / aspect, tall)) / zoom;
  const reach = Math.hypot(...box.low.map((value, k) => box.high[k] - value));
  return {
    eye: back.map((value, k) => low[k] + half[k] + value * distance),
    axes: [right, up, back],
    lens: [FOCAL_LENGTH / aspect, FOCAL_LENGTH, Math.max(distance - reach, distance / 50), distance + reach],
    // Over the left shoulder, so that no side is ever seen in the dark.
    sun: directionOf(heading - 0.9, 0.65),
  };
}

function directionOf(heading: number, pitch: number): Vector3 {
  return [Math.sin(heading) * Math.cos(pitch), -Math.cos(heading) * Math.cos(pitch), Math.sin(pitch)];
}
