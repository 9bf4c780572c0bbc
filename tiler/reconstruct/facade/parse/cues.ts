import { clamp, median } from '../statistics.ts';
import { average, blur, type Frame, type Plane, planeOf, resample } from './plane.ts';

export interface Photo extends Frame {
  rgb: Uint8Array;
}

/** What a photo shows at each pixel, before anything is known of its layout. */
export interface Cues {
  /** Logarithms, so that a shadow shifts the light and leaves the hues nearly alone. Each is relative to the wall. */
  light: Plane;
  blue: Plane;
  green: Plane;
  /** From 0 to 1: a straight contour runs along the pixel's left side, or along its top. */
  upright: Plane;
  level: Plane;
  /** From 0 to 1: the density of upright contours, as frames, bars and curtains have. */
  bars: Plane;
  /** From 0 to 1: dense texture that the neighbours do not predict, as ironwork and leaves have. */
  railing: Plane;
  /** From about 0 to 1: how unlike the wall the pixel is, in the ways that windows are. */
  belief: Plane;
  /** 0 in clear sky and in the margins that rectifying leaves, which must not set what is usual; elsewhere 1. */
  shown: Plane;
}

/** Keeps the noise of dark pixels out of the logarithms. */
const BLACK_LEVEL = 20;
/** Contours and tints are measured against the photo's own, but those of a blank one are not magnified beyond these. */
const FAINTEST = { contour: 0.02, tint: 0.03 };
/** A pixel is blank if, within reach, less than this share of the pixels make such a step from their neighbours. */
const BLANK = { reach: 10, detail: 0.2, step: 0.008, leastShown: 0.2 };
/** The shares of the cues in the belief. */
const SHARES = { dark: 0.25, tint: 0.4, bars: 0.55, grain: -0.3 };

/** Contour, texture and colour cues, after section 6.4.1 of Moslah's thesis. */
export function cuesOf(photo: Photo, frame: Frame): Cues {
  const [r, g, b] = [0, 1, 2].map((channel) =>
    resample(photo.rgb, photo, frame, channel, 3).values.map((value) => Math.log(value + BLACK_LEVEL)),
  );
  const grey = planeOf(frame, (i) => (r[i] + g[i] + b[i]) / 3);
  const shown = shownIn(grey);
  const overShown = ({ values }: Plane): number =>
    average(planeOf(frame, (i) => values[i] * shown.values[i])) / average(shown);
  const blue = againstWall(
    planeOf(frame, (i) => b[i] - r[i]),
    shown,
  );
  const green = againstWall(
    planeOf(frame, (i) => g[i] - (r[i] + b[i]) / 2),
    shown,
  );

  const steps = (['x', 'y'] as const).map((axis) => stepsOf([grey, blue], axis));
  const contrast = Math.max(overShown(steps[0]) + overShown(steps[1]), FAINTEST.contour);
  const [upright, level] = steps.map((plane) => saturate(plane, contrast));
  const grain = blur(saturate(predictionError(grey), contrast / 1.5), 2);
  const dense = blur(grain, 3, 0).values;
  const railing = planeOf(frame, (i) => clamp((dense[i] - 0.12) / 0.2, 0, 1));
  const bars = blur(
    planeOf(frame, (i) => Math.max(upright.values[i] - level.values[i] / 2, 0)),
    1,
  );

  const [surroundings, share] = [planeOf(frame, (i) => grey.values[i] * shown.values[i]), shown].map(
    (plane) => blur(plane, Math.round(frame.width / 10), 8).values,
  );
  const light = planeOf(frame, (i) => shown.values[i] && grey.values[i] - surroundings[i] / share[i]);
  const dark = saturate(
    planeOf(frame, (i) => Math.max(-light.values[i], 0)),
    0.2,
  );
  // Glass mirrors the sky, so bluer counts for more than redder.
  const hue = planeOf(frame, (i) => Math.abs(blue.values[i]) + blue.values[i] / 2 + 2 * Math.abs(green.values[i]));
  const tint = saturate(hue, 1.5 * Math.max(overShown(hue), FAINTEST.tint));
  const belief = planeOf(
    frame,
    (i) =>
      SHARES.dark * dark.values[i] +
      SHARES.tint * tint.values[i] +
      SHARES.bars * bars.values[i] +
      SHARES.grain * grain.values[i],
  );
  return { light, blue, green, upright, level, bars, railing, belief, shown };
}

/** A drawing is flat nearly everywhere, walls included, so all of it counts. */
function shownIn(grey: Plane): Plane {
  const { width, values } = grey;
  const differs = (i: number, step: number): boolean => Math.abs(values[i] - values[i - step]) > BLANK.step;
  const detail = blur(
    planeOf(grey, (i) => Number(differs(i, 1) || differs(i, width))),
    BLANK.reach,
  ).values;
  const shown = planeOf(grey, (i) => Number(detail[i] > BLANK.detail));
  return average(shown) > BLANK.leastShown ? shown : planeOf(grey, () => 1);
}

/** Squeezes values into 0 to 1, with `half` in the middle. */
function saturate(plane: Plane, half: number): Plane {
  return { ...plane, values: plane.values.map((value) => (value * value) / (half * half + value * value)) };
}

/** Most of a picture's middle is wall, so its median is the wall's. */
function againstWall(plane: Plane, shown: Plane): Plane {
  const { width, height, values } = plane;
  const samples: number[] = [];
  for (let y = height >> 2; y < 0.8 * height; y += 5) {
    for (let x = width >> 3; x < 0.875 * width; x += 5)
      if (shown.values[y * width + x]) samples.push(values[y * width + x]);
  }
  const wall = median(samples) || 0;
  return planeOf(plane, (i) => values[i] - wall);
}

/** How much each pixel differs from the one before it on an axis. Only steps that go on in a straight line count. */
function stepsOf(planes: Plane[], axis: 'x' | 'y'): Plane {
  const [a, b] = planes.map((plane) => {
    const { width, values } = plane;
    return axis === 'x'
      ? blur(
          planeOf(plane, (i) => (i % width ? values[i] - values[i - 1] : 0)),
          0,
          2,
        ).values
      : blur(
          planeOf(plane, (i) => (i < width ? 0 : values[i] - values[i - width])),
          2,
          0,
        ).values;
  });
  return planeOf(planes[0], (i) => Math.abs(a[i]) + Math.abs(b[i]));
}

/** The error of an autoregressive model that predicts level and upright lines exactly. */
function predictionError(grey: Plane): Plane {
  const { width, values } = grey;
  return planeOf(grey, (i) =>
    i > width && i % width ? Math.abs(values[i] - values[i - 1] - values[i - width] + values[i - width - 1]) : 0,
  );
}
