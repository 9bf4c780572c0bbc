import { type Box, forEachPixel, pixelsOf, type Size } from '../box.ts';
import { type Plane, planeOf } from './plane.ts';

/** Three bytes a pixel, in rows from the top. */
export interface Picture extends Size {
  rgb: Uint8Array;
}

export type Rgb = [red: number, green: number, blue: number];

/** From 0 to 1. */
export function brightnessOf(picture: Picture): Plane {
  const { rgb } = picture;
  return planeOf(picture, (i) => (0.299 * rgb[3 * i] + 0.587 * rgb[3 * i + 1] + 0.114 * rgb[3 * i + 2]) / 255);
}

export function cropped(picture: Picture, box: Box): Picture {
  const [left, top, right, foot] = pixelsOf(box, picture);
  const [width, height] = [right - left, foot - top];
  const rgb = new Uint8Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    const start = 3 * ((top + y) * picture.width + left);
    rgb.set(picture.rgb.subarray(start, start + 3 * width), 3 * y * width);
  }
  return { width, height, rgb };
}

/** Each pixel is the mean of those that it covers. The scale is at most 1. */
export function shrunk(picture: Picture, scale: number): Picture {
  const width = Math.max(Math.round(picture.width * scale), 1);
  const height = Math.max(Math.round(picture.height * scale), 1);
  const sums = new Float32Array(4 * width * height);
  for (let y = 0, from = 0; y < picture.height; y++) {
    const row = Math.floor(((y + 0.5) * height) / picture.height) * width;
    for (let x = 0; x < picture.width; x++) {
      const to = 4 * (row + Math.floor(((x + 0.5) * width) / picture.width));
      for (let channel = 0; channel < 3; channel++) sums[to + channel] += picture.rgb[from++];
      sums[to + 3]++;
    }
  }
  const rgb = new Uint8Array(3 * width * height);
  for (let i = 0; i < width * height; i++) {
    for (let channel = 0; channel < 3; channel++) rgb[3 * i + channel] = sums[4 * i + channel] / sums[4 * i + 3] + 0.5;
  }
  return { width, height, rgb };
}

/** The median colour of the pixels in the boxes that pass a test, if there are any. */
export function medianColour(picture: Picture, boxes: Box[], passes = (_pixel: number) => true): Rgb | undefined {
  const counts = new Uint32Array(3 * 256);
  let total = 0;
  for (const box of boxes) {
    forEachPixel(box, picture, (i) => {
      if (!passes(i)) return;
      for (let channel = 0; channel < 3; channel++) counts[256 * channel + picture.rgb[3 * i + channel]]++;
      total++;
    });
  }
  const middleOf = (channel: number): number => {
    let level = -1;
    for (let below = 0; 2 * below < total; ) below += counts[256 * channel + ++level];
    return level;
  };
  return total ? [middleOf(0), middleOf(1), middleOf(2)] : undefined;
}
