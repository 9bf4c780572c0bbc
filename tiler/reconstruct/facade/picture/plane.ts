import { type Box, boxBetween, pixelsOf, type Size } from '../box.ts';

/** One number a pixel, in rows from the top. */
export interface Plane extends Size {
  values: Float32Array;
}

export function planeOf({ width, height }: Size, valueAt: (pixel: number) => number): Plane {
  const values = new Float32Array(width * height);
  for (let i = 0; i < values.length; i++) values[i] = valueAt(i);
  return { width, height, values };
}

export type BoxMean = (box: Box) => number;

/** The mean over any box in constant time, from a summed-area table. It is 0 for a box outside the plane. */
export function boxMeans(plane: Plane): BoxMean {
  const { width, height, values } = plane;
  const stride = width + 1;
  const sums = new Float64Array(stride * (height + 1));
  for (let y = 0; y < height; y++) {
    for (let x = 0, row = 0; x < width; x++) {
      row += values[y * width + x];
      sums[(y + 1) * stride + x + 1] = sums[y * stride + x + 1] + row;
    }
  }
  return (box) => {
    const [left, top, right, foot] = pixelsOf(box, plane);
    if (right <= left || foot <= top) return 0;
    const [above, below] = [top * stride, foot * stride];
    const sum = sums[below + right] - sums[below + left] - sums[above + right] + sums[above + left];
    return sum / ((right - left) * (foot - top));
  };
}

/** Convolves the rows with one kernel and the columns with another. Both have odd lengths; edges repeat. */
export function convolved(plane: Plane, across: number[], down = across): Plane {
  return transposedPass(transposedPass(plane, across), down);
}

function transposedPass({ width, height, values }: Plane, kernel: number[]): Plane {
  const result = new Float32Array(values.length);
  const reach = kernel.length >> 1;
  const row = new Float32Array(width + 2 * reach);
  for (let y = 0; y < height; y++) {
    row.fill(values[y * width], 0, reach).fill(values[(y + 1) * width - 1], reach + width);
    row.set(values.subarray(y * width, (y + 1) * width), reach);
    for (let x = 0; x < width; x++) {
      let sum = 0;
      for (let k = 0; k < kernel.length; k++) sum += kernel[k] * row[x + k];
      result[x * height + y] = sum;
    }
  }
  return { width: height, height: width, values: result };
}

export function gaussian(sigma: number): number[] {
  const reach = Math.ceil(2.5 * sigma);
  const weights = Array.from({ length: 2 * reach + 1 }, (_, i) => Math.exp(-0.5 * ((i - reach) / sigma) ** 2));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

export interface Region {
  pixels: number[];
  box: Box;
}

/** The connected regions of the pixels that pass a test. */
export function regionsOf({ width, height }: Size, passes: (pixel: number) => boolean): Region[] {
  const seen = new Uint8Array(width * height);
  const regions: Region[] = [];
  for (let start = 0; start < seen.length; start++) {
    if (seen[start] || !passes(start)) continue;
    const pixels: number[] = [];
    const reach = (pixel: number): void => {
      if (!seen[pixel] && passes(pixel)) pixels.push(pixel);
      seen[pixel] = 1;
    };
    reach(start);
    let [left, right, foot] = [width, 0, 0];
    for (const pixel of pixels) {
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      left = Math.min(left, x);
      right = Math.max(right, x + 1);
      foot = Math.max(foot, y + 1);
      if (x > 0) reach(pixel - 1);
      if (x + 1 < width) reach(pixel + 1);
      if (y > 0) reach(pixel - width);
      if (y + 1 < height) reach(pixel + width);
    }
    regions.push({ pixels, box: boxBetween(left, Math.floor(start / width), right, foot) });
  }
  return regions;
}
