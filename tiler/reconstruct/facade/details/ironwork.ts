import { convolved, gaussian, type Plane, planeOf } from '../picture/plane.ts';

// After Moslah, "Towards large-scale urban environments modeling from images", section 6.4.2: a railing has texture in
// every direction. Its darkness is judged bar by bar, since the thesis's dark cluster also holds glass and shadows.

/** At this scale a railing's bars are a few pixels apart. */
export const IRONWORK_PIXELS_PER_METRE = 25;
const WAVELENGTH = 3.5;
const ENVELOPE = 1.5;
const DIRECTIONS = [0, 45, 90, 135];
/** A bar is darker than what shows on both its sides by this much, in the logarithm of brightness. */
const BAR_CONTRAST = 0.08;

export interface Ironwork {
  /** 1 where a row crosses a thin dark line. Stucco has shadows too, but they are broad, far apart or level. */
  bars: Plane;
  /** The geometric mean of the Gabor energy in four directions. */
  energy: Plane;
}

export function ironworkOf(brightness: Plane): Ironwork {
  // In logarithms, a railing in the shade has the contrast of one in the sun.
  const light = planeOf(brightness, (i) => Math.log(brightness.values[i] + 0.15));
  const smooth = convolved(light, gaussian(ENVELOPE)).values;
  const detail = planeOf(light, (i) => light.values[i] - smooth[i]);
  const [a, b, c, d] = DIRECTIONS.map((degrees) => gaborEnergy(detail, (degrees * Math.PI) / 180));
  const energy = planeOf(light, (i) => Math.sqrt(Math.sqrt(a[i] * b[i] * c[i] * d[i])));
  return { bars: barsOf(light), energy };
}

function barsOf(light: Plane): Plane {
  const { width, values } = light;
  return planeOf(light, (i) => {
    const x = i % width;
    if (x < 2 || x >= width - 2 || values[i] >= values[i - 1] || values[i] > values[i + 1]) return 0;
    const beside = Math.min(Math.max(values[i - 2], values[i - 1]), Math.max(values[i + 1], values[i + 2]));
    return Number(beside - values[i] > BAR_CONTRAST);
  });
}

/** Shifts the wave to frequency zero and blurs it there, which is a Gabor filter in separable steps. */
function gaborEnergy(plane: Plane, direction: number): Float32Array {
  const { width, height, values } = plane;
  const [across, down] = [Math.cos(direction), Math.sin(direction)].map((share) => (2 * Math.PI * share) / WAVELENGTH);
  const twice = 2 * Math.cos(across);
  const [real, imaginary] = [0, Math.PI / 2].map((phase) => {
    const shifted = new Float32Array(values.length);
    for (let y = 0; y < height; y++) {
      // The recurrence of cosines is far cheaper than a cosine a pixel.
      let wave = Math.cos(down * y + phase);
      let before = Math.cos(down * y + phase - across);
      for (let i = y * width, end = i + width; i < end; i++) {
        shifted[i] = values[i] * wave;
        const next = twice * wave - before;
        before = wave;
        wave = next;
      }
    }
    return convolved({ width, height, values: shifted }, gaussian(ENVELOPE)).values;
  });
  return real.map((value, i) => Math.sqrt(value * value + imaginary[i] * imaginary[i]));
}
