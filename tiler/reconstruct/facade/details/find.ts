import { type Box, scaled } from '../box.ts';
import { brightnessOf, type Picture, shrunk } from '../picture/picture.ts';
import type { Relief } from '../scan/relief.ts';
import { balconiesOf } from './balconies.ts';
import { cornicesOf } from './cornices.ts';
import { IRONWORK_PIXELS_PER_METRE } from './ironwork.ts';
import { joined, storeysOf, stretchesOf } from './storeys.ts';

export interface Projections {
  balconies: (Box & { depth?: number })[];
  cornices: Box[];
}

/** The balconies and cornices in the picture of a wall. Boxes are in its pixels, of which `metre` make a metre. */
export function projectionsInPhoto(wall: Picture, windows: Box[], metre: number): Projections {
  const scale = Math.min(IRONWORK_PIXELS_PER_METRE / metre, 1);
  const brightness = brightnessOf(shrunk(wall, scale));
  const [across, down] = [brightness.width / wall.width, brightness.height / wall.height];
  const storeys = storeysOf(windows.map((window) => scaled(window, across, down)));
  const balconies = balconiesOf(brightness, storeys, metre * scale);
  const cornices = cornicesOf(brightness, storeys, balconies, metre * scale);
  const restored = (box: Box): Box => scaled(box, 1 / across, 1 / down);
  return { balconies: balconies.map(restored), cornices: cornices.map(restored) };
}

/** The balconies before the windows of a scanned wall. Boxes are in metres from its top left. */
export function balconiesInScan(relief: Relief, windows: Box[], width: number): Projections['balconies'] {
  return storeysOf(windows).flatMap((storey) => {
    const railings = stretchesOf(storey, width, storey.foot - 1.2, 2.4).map((stretch, i) => {
      // A single balcony is wider than its window, so only the middle of a pier tells.
      const probe = i % 2 ? stretch : { ...stretch, x: stretch.x + 0.35 * stretch.width, width: 0.3 * stretch.width };
      const railing = relief.railingIn(probe);
      return railing && { ...railing, x: stretch.x, width: stretch.width };
    });
    return joined(railings.map((railing, i) => (i % 2 || railings[i - 1] || railings[i + 1] ? railing : undefined)));
  });
}
