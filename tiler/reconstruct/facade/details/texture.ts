import { type Box, footOf, forEachPixel, grown, pixelsOf } from '../box.ts';
import type { Picture, Rgb } from '../picture/picture.ts';
import { regionsOf } from '../picture/plane.ts';
import { clamp } from '../statistics.ts';

/** In metres: how far from a bar the wall shows through, and how much wall above a railing is carried down. */
const GAP = 0.08;
const STRIP = 0.3;
const FEATHER = 0.1;
const SHARE_SEEN_THROUGH = 0.25;
const BLANK_LEVELS = [0, 128];
const LEAST_BLANK_SHARE = 0.002;

/**
 * Paints railings out, since the model has its own. As in Moslah's equations 6.8 and 6.9, a pixel is a blend of what
 * shows between the bars and what lies above them, so that jambs and mullions run on.
 */
export function withoutRailings(picture: Picture, railings: Box[], metre: number): Picture {
  const { width, rgb } = picture;
  const painted = Uint8Array.from(rgb);
  const [gap, strip, feather] = [GAP, STRIP, FEATHER].map((metres) => Math.max(Math.round(metres * metre), 1));
  for (const railing of railings) {
    const area = grown(railing, 2 * feather, feather);
    const [left, top, right] = pixelsOf(area, picture);
    if (top < strip) continue;
    const carried = new Float32Array(3 * (right - left));
    for (let y = top - strip; y < top; y++) {
      for (let i = 0; i < carried.length; i++) carried[i] += rgb[3 * (y * width + left) + i] / strip;
    }
    forEachPixel(area, picture, (pixel, x, y) => {
      const inside = Math.min(x - area.x, area.x + area.width - 1 - x, y - area.y, footOf(area) - 1 - y);
      const weight = clamp((inside + 1) / (feather + 1), 0, 1);
      let palest = pixel;
      for (let near = pixel - Math.min(gap, x); near <= pixel + Math.min(gap, width - 1 - x); near++) {
        if (rgb[3 * near + 1] > rgb[3 * palest + 1]) palest = near;
      }
      for (let channel = 0; channel < 3; channel++) {
        const above = carried[3 * (x - left) + channel];
        const behind = above + SHARE_SEEN_THROUGH * (rgb[3 * palest + channel] - above);
        painted[3 * pixel + channel] = weight * behind + (1 - weight) * rgb[3 * pixel + channel] + 0.5;
      }
    });
  }
  return { ...picture, rgb: painted };
}

/** Marks the flat black or grey wedges that rectifying leaves at a picture's corners. */
export function blanksOf(picture: Picture): Uint8Array {
  const { width, height, rgb } = picture;
  const blanks = new Uint8Array(width * height);
  const corners = [0, width - 1, (height - 1) * width, height * width - 1];
  const isNear = (i: number, level: number, slack: number): boolean =>
    Math.max(Math.abs(rgb[3 * i] - level), Math.abs(rgb[3 * i + 1] - level), Math.abs(rgb[3 * i + 2] - level)) <= slack;
  for (const fill of BLANK_LEVELS) {
    const corner = corners.find((i) => isNear(i, fill, 14));
    if (corner === undefined) continue;
    const isFlat = (i: number): boolean => isNear(i, rgb[3 * corner], 4);
    for (const { pixels } of regionsOf(picture, isFlat)) {
      if (pixels.length < LEAST_BLANK_SHARE * blanks.length || !corners.some((i) => pixels.includes(i))) continue;
      // Resampling and JPEG have smeared the blank into its neighbours.
      for (const i of pixels) {
        const x = i % width;
        for (const near of [i - 2 * width, i + 2 * width, i - Math.min(x, 2), i + Math.min(width - 1 - x, 2), i])
          blanks[near] = 1;
      }
    }
  }
  return blanks;
}

export function filled(picture: Picture, blanks: Uint8Array, colour: Rgb): Picture {
  const rgb = Uint8Array.from(picture.rgb);
  for (let i = 0; i < blanks.length; i++) if (blanks[i]) rgb.set(colour, 3 * i);
  return { ...picture, rgb };
}
