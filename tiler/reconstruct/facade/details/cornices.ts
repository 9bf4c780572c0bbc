import { type Box, boxBetween, footOf } from '../box.ts';
import { convolved, gaussian, type Plane, planeOf } from '../picture/plane.ts';
import { best, quantile, steps } from '../statistics.ts';
import type { Storey } from './storeys.ts';

/** The step in the logarithm of brightness that an edge must make, and the share of the wall that it must cross. */
const LEAST_CONTRAST = 0.2;
const LEAST_SPAN = 0.6;
/** The other edges of a bundle have this share of its strongest one's contrast. */
const FAINTEST = 0.4;
/** In metres: how far they lie from it, and how far from the windows. */
const REACH = 0.5;
const MARGIN = 0.15;

/**
 * A cornice is a bundle of level edges that crosses most of the wall. As in Moslah's section 6.4.3, the windows say
 * where one may be: at most one lies above each storey, clear of the railings.
 */
export function cornicesOf(brightness: Plane, storeys: Storey[], balconies: Box[], metre: number): Box[] {
  const { width } = brightness;
  const light = planeOf(brightness, (i) => Math.log(brightness.values[i] + 0.15));
  const slope = convolved(light, gaussian(0.15 * metre), [-1, 0, 1]).values.map(Math.abs);
  // A line that rectifying left a little askew still counts.
  const near = planeOf(light, (i) => Math.max(slope[i - width] ?? 0, slope[i], slope[i + width] ?? 0)).values;
  const lineAt = (y: number): number => quantile(near.subarray(y * width, (y + 1) * width), 1 - LEAST_SPAN);
  const running = balconies.filter((balcony) => balcony.width > width / 2);
  return storeys.flatMap(({ top }, i) => {
    const ceiling = i ? storeys[i - 1].foot + MARGIN * metre : 0;
    if (running.some((balcony) => balcony.y < top && footOf(balcony) > ceiling - metre)) return [];
    const lines = steps(Math.ceil(ceiling), top - MARGIN * metre).map((y) => ({ y, contrast: lineAt(y) }));
    if (lines.length === 0) return [];
    const peak = best(lines, ({ contrast }) => contrast);
    if (!(peak.contrast >= LEAST_CONTRAST)) return [];
    const bundle = lines.filter(
      ({ y, contrast }) => Math.abs(y - peak.y) <= REACH * metre && contrast >= FAINTEST * peak.contrast,
    );
    if (balconies.some((balcony) => peak.y >= balcony.y && peak.y <= footOf(balcony) + 1)) return [];
    return boxBetween(0, bundle[0].y, width, bundle[bundle.length - 1].y + 1);
  });
}
