import type { Colour } from '../../tiler/model/building.ts';
import { meanColour } from '../../tiler/model/colour.ts';

/**
 * After Smith and van der Walt's plasma, ending lighter so that walls keep their shading. It darkens all the way, so
 * its order survives colour blindness.
 */
const RAMP: Colour[] = [0xf6e35a, 0xfdb42f, 0xf0804e, 0xd5546e, 0xb0308f, 0x8226a6, 0x4b2c96];

/** Okabe and Ito's colours. The dark blue comes last, as it is near the selection's. */
export const CATEGORY_COLOURS: Colour[] = [0xe69f00, 0x56b4e9, 0x009e73, 0xf0e442, 0xd55e00, 0xcc79a7, 0x0072b2];
export const OTHER_COLOUR: Colour = 0x5d5148;
export const MISSING_COLOUR: Colour = 0xbcc0c4;

/** Evenly spaced colours, from light to dark. */
export function rampOf(count: number): Colour[] {
  return Array.from({ length: count }, (_, i) => {
    const at = (RAMP.length - 1) * (count > 1 ? i / (count - 1) : 0.5);
    return meanColour([
      [RAMP[Math.floor(at)], 1 - (at % 1)],
      [RAMP[Math.ceil(at)], at % 1],
    ]);
  });
}
