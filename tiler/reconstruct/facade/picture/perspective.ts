import type { Size } from '../box.ts';
import { best, mean, steps } from '../statistics.ts';
import type { Picture } from './picture.ts';

export type Point = [x: number, y: number];

/** Takes (u, v, 1) of the unit square to the picture's homogeneous (x, y, w). Its columns are u, v and the origin. */
export type Homography = [u: number[], v: number[], origin: number[]];

/** A phone's main lens, as a share of the picture's diagonal, and how far its logarithm may stray. */
const USUAL_LENS = { focalLength: 0.65, spread: 0.5 };
const RECORDED_LENS_SPREAD = 0.03;
/** How far from square corners that are picked by eye leave the wall, in radians. */
const SKEW_SPREAD = 0.005;

/** Clockwise from the top left, whatever the order given; nothing if they span no convex quadrilateral. */
export function orderedCorners(corners: Point[]): Point[] | undefined {
  const [cx, cy] = [0, 1].map((axis) => mean(corners.map((corner) => corner[axis])));
  const ring = corners.toSorted((a, b) => Math.atan2(a[1] - cy, a[0] - cx) - Math.atan2(b[1] - cy, b[0] - cx));
  const turns = ring.map((_, start) => ring.map((_, i) => ring[(start + i) % 4]));
  const isConvex = turns.every(([a, b, c]) => (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]) > 0);
  const down = (a: Point, b: Point): number => (b[1] - a[1]) / Math.hypot(b[0] - a[0], b[1] - a[1]);
  return isConvex ? best(turns, ([a, b, c, d]) => down(a, d) + down(b, c)) : undefined;
}

export function homographyOf([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]: Point[]): Homography {
  const [sx, sy] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const determinant = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const g = (sx * (y3 - y2) - (x3 - x2) * sy) / determinant;
  const h = ((x1 - x2) * sy - sx * (y1 - y2)) / determinant;
  return [
    [x1 - x0 + g * x1, y1 - y0 + g * y1, g],
    [x3 - x0 + h * x3, y3 - y0 + h * y3, h],
    [x0, y0, 1],
  ];
}

/**
 * The wall's true width over its height, for a camera that looks at the picture's middle. The right focal length makes
 * the wall's edges square in space. Where two of them are parallel in the picture any does, and the lens must decide.
 * `doubt` is the share by which other likely lenses would change the answer.
 */
export function aspectOf([u, v]: Homography, size: Size, recordedLens?: number): { aspect: number; doubt: number } {
  const spread = recordedLens ? RECORDED_LENS_SPREAD : USUAL_LENS.spread;
  const expected = (recordedLens ?? USUAL_LENS.focalLength) * Math.hypot(size.width, size.height);
  const cameras = steps(-4, 4, 0.01).map((surprise) => {
    const focalLength = expected * Math.exp(surprise * spread);
    const [a, b] = [u, v].map(([x, y, w]) => [x - (w * size.width) / 2, y - (w * size.height) / 2, w * focalLength]);
    const [width, height] = [Math.hypot(...a), Math.hypot(...b)];
    const skew = (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / (width * height);
    return { aspect: width / height, cost: (skew / SKEW_SPREAD) ** 2 + surprise ** 2 };
  });
  const { aspect, cost } = best(cameras, (camera) => -camera.cost);
  const likely = cameras.filter((camera) => camera.cost <= cost + 1);
  return { aspect, doubt: Math.max(...likely.map((camera) => Math.abs(camera.aspect / aspect - 1))) };
}

/** The quadrilateral as a rectangle of the given size. What lies outside the picture is black. */
export function rectified(picture: Picture, [u, v, origin]: Homography, { width, height }: Size): Picture {
  const rgb = new Uint8Array(3 * width * height);
  const source = picture.rgb;
  for (let i = 0; i < width * height; i++) {
    const s = ((i % width) + 0.5) / width;
    const t = (Math.floor(i / width) + 0.5) / height;
    const w = u[2] * s + v[2] * t + 1;
    const x = (u[0] * s + v[0] * t + origin[0]) / w - 0.5;
    const y = (u[1] * s + v[1] * t + origin[1]) / w - 0.5;
    if (!(x >= -0.5 && y >= -0.5 && x <= picture.width - 0.5 && y <= picture.height - 0.5)) continue;
    const left = Math.min(Math.trunc(x), picture.width - 2);
    const top = Math.min(Math.trunc(y), picture.height - 2);
    const across = Math.min(Math.max(x - left, 0), 1);
    const down = Math.min(Math.max(y - top, 0), 1);
    for (let channel = 0; channel < 3; channel++) {
      const above = 3 * (top * picture.width + left) + channel;
      const below = above + 3 * picture.width;
      const upper = source[above] + across * (source[above + 3] - source[above]);
      const lower = source[below] + across * (source[below + 3] - source[below]);
      rgb[3 * i + channel] = upper + down * (lower - upper) + 0.5;
    }
  }
  return { width, height, rgb };
}
