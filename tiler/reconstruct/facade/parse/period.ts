import { mean } from '../statistics.ts';
import { type Plane, Sums } from './plane.ts';
import { type Lengths, surprise } from './prior.ts';

const SHORTEST = 10;
const COLUMN_STRIDE = 4;
/** A weaker peak of the correlation is chance. */
const FAINTEST = 0.005;

/** The shift downwards at which the planes most resemble themselves, weighed by what is expected, if there is any. */
export function floorPitch(planes: Plane[], expected: Lengths): number | undefined {
  const longest = Math.floor(planes[0].height * 0.6);
  const curves = planes.map((plane) => autocorrelation(plane, longest));
  const curve = curves[0].map((_, shift) => mean(curves.map((values) => values[shift])));
  const around = (shift: number, least: number, most: number): number[] =>
    curve.slice(Math.round(least * shift), Math.round(most * shift) + 1);
  const peaks: { pitch: number; height: number }[] = [];
  for (let pitch = SHORTEST; pitch < longest; pitch++) {
    const height = curve[pitch] - mean(around(pitch, 0.45, 1.45));
    if (height > FAINTEST && curve[pitch] >= Math.max(...around(pitch, 0.85, 1.15))) peaks.push({ pitch, height });
  }
  const worth = ({ pitch, height }: (typeof peaks)[number]): number => Math.log(height) - surprise(pitch, expected);
  const [best] = peaks.sort((a, b) => worth(b) - worth(a));
  // What repeats every floor also repeats every two.
  const half = peaks.find(({ pitch, height }) => Math.abs(best.pitch / pitch - 2) < 0.1 && height > 0.65 * best.height);
  return (half ?? best)?.pitch;
}

/** What runs right across, as courses of stone do, is taken out first, and so is what runs from top to bottom. */
function autocorrelation(plane: Plane, longest: number): number[] {
  const { width, height } = plane;
  const sums = new Sums(plane);
  const [across, along] = [Math.round(width / 12), Math.round(height / 8)];
  const curve = new Float64Array(longest + 1);
  const column = new Float32Array(height);
  for (let x = 2; x < width; x += COLUMN_STRIDE) {
    const standsOut = (top: number, bottom: number): number =>
      sums.mean(x - 2, top, x + 3, bottom) - sums.mean(x - across, top, x + across + 1, bottom);
    for (let y = 0; y < height; y++) column[y] = standsOut(y - 2, y + 3) - standsOut(y - along, y + along + 1);
    for (let shift = 0; shift <= longest; shift++) {
      let product = 0;
      for (let y = shift; y < height; y += 3) product += column[y] * column[y - shift];
      curve[shift] += product;
    }
  }
  return Array.from(curve, (value) => value / (curve[0] || 1));
}
