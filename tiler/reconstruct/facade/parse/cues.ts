import { blur, type Frame, type Plane, planeOf, resample } from './plane.ts';
import { clamp, median } from './statistics.ts';
import { T } from './tune.ts';

export interface Photo extends Frame {
  rgb: Uint8Array;
}

/** What a photo shows at each pixel, before anything is known of its layout. */
export interface Cues {
  /** Logarithms, so that a shadow shifts the light and leaves the hues nearly alone. Each is relative to the wall. */
  light: Plane;
  blue: Plane;
  green: Plane;
  /** From 0 to 1: a contour runs along the pixel's left side, or along its top. */
  upright: Plane;
  level: Plane;
  /** From 0 to 1: the density of upright contours, as frames, bars and curtains have. */
  bars: Plane;
  /** From 0 to 1: texture that the neighbours do not predict, as ironwork and leaves have. */
  grain: Plane;
  /** From 0 to 1: how unlike the wall the pixel is, in the ways that windows are. */
  belief: Plane;
}

/** Keeps the noise of dark pixels out of the logarithms. */
const BLACK_LEVEL = 20;

/** Contour, texture and colour cues, after section 6.4.1 of Moslah's thesis. */
export function cuesOf(photo: Photo, frame: Frame): Cues {
  const black = T.black ?? BLACK_LEVEL;
  const [r, g, b] = [0, 1, 2].map((channel) =>
    resample(photo.rgb, photo, frame, channel, 3).values.map((v) => Math.log(v + black)),
  );
  const grey = planeOf(frame, (i) => (r[i] + g[i] + b[i]) / 3);
  const blue = againstWall(planeOf(frame, (i) => b[i] - r[i]));
  const green = againstWall(planeOf(frame, (i) => g[i] - (r[i] + b[i]) / 2));
  const steps = [1, frame.width].map((stride) => stepsOf([grey, blue], stride));
  const contrast = Math.max(average(steps[0]) + average(steps[1]), 0.02) * (T.con ?? 1);
  const [upright, level] = steps.map(({ values }) => planeOf(frame, (i) => saturate(values[i] / contrast)));
  const error = predictionError(grey).values;
  const grain = blur(
    planeOf(frame, (i) => saturate((error[i] / contrast) * 2)),
    2,
  );
  const bars = blur(
    planeOf(frame, (i) => Math.max(upright.values[i] - (T.bl ?? 0.5) * level.values[i], 0)),
    T.bb ?? 1,
    1,
  );

  const surroundings = blur(grey, Math.round(frame.width / 10), T.sr ?? 8).values;
  const light = planeOf(frame, (i) => grey.values[i] - surroundings[i]);
  const tint = planeOf(
    frame,
    (i) => Math.abs(blue.values[i]) + (T.bs ?? 0.5) * blue.values[i] + 2 * Math.abs(green.values[i]),
  );
  const usualTint = Math.max(average(tint), 0.03);
  const belief = planeOf(
    frame,
    (i) =>
      (T.wd ?? 0.35) * saturate(Math.max(-light.values[i], 0) / (T.dk ?? 0.2)) +
      (T.wt ?? 0.35) * saturate(tint.values[i] / usualTint / 1.5) +
      (T.wb ?? 0.7) * bars.values[i],
  );
  return { light, blue, green, upright, level, bars, grain, belief };
}

function saturate(value: number): number {
  return (value * value) / (1 + value * value);
}

function average({ values }: Plane): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total / values.length;
}

/** Most of a picture's middle is wall, so its median is the wall's. */
function againstWall(plane: Plane): Plane {
  const { width, height, values } = plane;
  const samples: number[] = [];
  for (let y = height >> 2; y < 0.8 * height; y += 5) {
    for (let x = width >> 3; x < 0.875 * width; x += 5) samples.push(values[y * width + x]);
  }
  const wall = median(samples);
  return planeOf(plane, (i) => values[i] - wall);
}

/** How much each pixel differs from the one `stride` before it. */
function stepsOf([grey, hue]: Plane[], stride: number): Plane {
  const [a, b] = [grey.values, hue.values];
  return planeOf(grey, (i) =>
    i < stride || (stride === 1 && i % grey.width === 0)
      ? 0
      : Math.abs(a[i] - a[i - stride]) + (T.hs ?? 1) * Math.abs(b[i] - b[i - stride]),
  );
}

/** The error of an autoregressive model that predicts level and upright lines exactly. */
function predictionError(grey: Plane): Plane {
  const { width, values } = grey;
  return planeOf(grey, (i) =>
    i > width && i % width ? Math.abs(values[i] - values[i - 1] - values[i - width] + values[i - width - 1]) : 0,
  );
}
