import { convolved, gaussian, type Plane, planeOf } from '../picture/plane.ts';
import { mean } from '../statistics.ts';

// After Moslah, "Towards large-scale urban environments modeling from images", section 6.4.2: a railing is dark, and
// has texture in every direction.

/** At this scale a railing's bars are a few pixels apart. */
export const IRONWORK_PIXELS_PER_METRE = 25;
const WAVELENGTH = 3.5;
const ENVELOPE = 1.5;
const DIRECTIONS = [0, 45, 90, 135];

export interface Ironwork {
  /** The chance that a pixel belongs to the darker of the wall's two clusters. */
  dark: Plane;
  /** The geometric mean of the Gabor energy in four directions. */
  energy: Plane;
  /** Their product. */
  mask: Plane;
}

export function ironworkOf(brightness: Plane): Ironwork {
  const dark = darknessOf(brightness);
  // In logarithms, a railing in the shade has the contrast of one in the sun.
  const light = planeOf(brightness, (i) => Math.log(brightness.values[i] + 0.15));
  const smooth = convolved(light, gaussian(ENVELOPE)).values;
  const detail = planeOf(light, (i) => light.values[i] - smooth[i]);
  const [a, b, c, d] = DIRECTIONS.map((degrees) => gaborEnergy(detail, (degrees * Math.PI) / 180));
  const energy = planeOf(light, (i) => Math.sqrt(Math.sqrt(a[i] * b[i] * c[i] * d[i])));
  return { dark, energy, mask: planeOf(light, (i) => dark.values[i] * energy.values[i]) };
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

/** Fits two Gaussians of one width to the histogram by expectation and maximisation. */
function darknessOf(brightness: Plane): Plane {
  const levelOf = (i: number): number => Math.round(255 * brightness.values[i]);
  const shares: number[] = Array(256).fill(0);
  for (let i = 0; i < brightness.values.length; i++) shares[levelOf(i)] += 256 / brightness.values.length;
  const expected = (valueAt: (level: number) => number): number =>
    mean(shares.map((share, level) => share * valueAt(level)));
  const middle = expected((level) => level);
  let chances = shares.map((_, level): number => (level < middle ? 0.99 : 0.01));
  for (let round = 0; round < 8; round++) {
    const weight = Math.min(
      Math.max(
        expected((level) => chances[level]),
        0.01,
      ),
      0.99,
    );
    const dark = expected((level) => chances[level] * level) / weight;
    const pale = expected((level) => (1 - chances[level]) * level) / (1 - weight);
    const variance =
      expected((level) => chances[level] * (level - dark) ** 2 + (1 - chances[level]) * (level - pale) ** 2) + 1;
    chances = shares.map((_, level) => {
      const odds = ((1 - weight) / weight) * Math.exp(((level - dark) ** 2 - (level - pale) ** 2) / (2 * variance));
      return 1 / (1 + odds);
    });
  }
  return planeOf(brightness, (i) => chances[levelOf(i)]);
}
