import { blur, type Plane } from './plane.ts';
import { type Lengths, surprise } from './prior.ts';
import { mean } from './statistics.ts';

const SHORTEST = 10;
const COLUMN_STRIDE = 3;
/** A weaker peak of the correlation is chance. */
const FAINTEST = 0.02;

/** The shift downwards at which the planes most resemble themselves, weighed by what is expected, if there is any. */
export function floorPitch(planes: Plane[], expected: Lengths): number | undefined {
  const longest = Math.floor(planes[0].height * 0.6);
  const curves = planes.map((plane) => autocorrelation(plane, longest));
  const curve = curves[0].map((_, shift) => mean(curves.map((values) => values[shift])));
  const around = (shift: number, least: number, most: number): number[] =>
    curve.slice(Math.round(least * shift), Math.round(most * shift) + 1);
  let best: { pitch?: number; worth: number } = { worth: FAINTEST };
  for (let pitch = SHORTEST; pitch < longest; pitch++) {
    if (curve[pitch] < Math.max(...around(pitch, 0.85, 1.15))) continue;
    // Half-way to a multiple of the pitch lies another peak, which counts against it.
    const worth = (curve[pitch] - mean(around(pitch, 0.3, 0.7))) * Math.exp(-surprise(pitch, expected));
    if (worth > best.worth) best = { pitch, worth };
  }
  return best.pitch;
}

/** What runs right across, as courses of stone do, is taken out first, and so is what runs from top to bottom. */
function autocorrelation(plane: Plane, longest: number): number[] {
  const { width, height } = plane;
  const [fine, across] = [blur(plane, 2).values, blur(plane, Math.round(width / 12), 2).values];
  const curve = Array<number>(longest + 1).fill(0);
  const column = new Float32Array(height);
  for (let x = 0; x < width; x += COLUMN_STRIDE) {
    let total = 0;
    for (let y = 0; y < height; y++) {
      column[y] = fine[y * width + x] - across[y * width + x];
      total += column[y];
    }
    for (let y = 0; y < height; y++) column[y] -= total / height;
    for (let shift = 0; shift <= longest; shift++) {
      let product = 0;
      for (let y = shift; y < height; y += 2) product += column[y] * column[y - shift];
      curve[shift] += product;
    }
  }
  return curve.map((value) => value / (curve[0] || 1));
}
