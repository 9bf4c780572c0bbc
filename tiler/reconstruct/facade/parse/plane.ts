/** One number for each pixel, in rows from the top. */
export interface Plane {
  width: number;
  height: number;
  values: Float32Array;
}

export interface Frame {
  width: number;
  height: number;
}

export function planeOf({ width, height }: Frame, valueAt: (index: number) => number): Plane {
  const values = new Float32Array(width * height);
  for (let i = 0; i < values.length; i++) values[i] = valueAt(i);
  return { width, height, values };
}

export function average({ values }: Plane): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total / values.length;
}

/** Averages one channel of interleaved samples over the pixels of another frame. */
export function resample(samples: ArrayLike<number>, from: Frame, to: Frame, channel = 0, channels = 1): Plane {
  const [columns, rows] = [sharesOf(from.width, to.width), sharesOf(from.height, to.height)];
  const values = new Float32Array(to.width * to.height);
  const line = new Float32Array(from.width);
  for (let y = 0; y < to.height; y++) {
    line.fill(0);
    for (let k = 0; k < rows[y].shares.length; k++) {
      const share = rows[y].shares[k];
      const start = (rows[y].first + k) * from.width * channels + channel;
      for (let x = 0; x < from.width; x++) line[x] += share * samples[start + x * channels];
    }
    for (let x = 0; x < to.width; x++) {
      const { first, shares } = columns[x];
      for (let k = 0; k < shares.length; k++) values[y * to.width + x] += shares[k] * line[first + k];
    }
  }
  return { width: to.width, height: to.height, values };
}

function sharesOf(from: number, to: number): { first: number; shares: number[] }[] {
  return Array.from({ length: to }, (_, i) => {
    const [start, end] = [(i * from) / to, ((i + 1) * from) / to];
    const first = Math.floor(start);
    const shares: number[] = [];
    for (let k = first; k < end; k++) shares.push((Math.min(k + 1, end) - Math.max(k, start)) / (end - start));
    return { first, shares };
  });
}

/** A summed-area table: the sum over any box in four look-ups. */
export class Sums {
  readonly width: number;
  readonly height: number;
  readonly #table: Float64Array;

  constructor({ width, height, values }: Plane) {
    this.width = width;
    this.height = height;
    const table = new Float64Array((width + 1) * (height + 1));
    for (let y = 0; y < height; y++) {
      let sum = 0;
      for (let x = 0, at = (y + 1) * (width + 1) + 1; x < width; x++, at++) {
        sum += values[y * width + x];
        table[at] = table[at - width - 1] + sum;
      }
    }
    this.#table = table;
  }

  /** The box must lie in the plane. */
  sum(left: number, top: number, right: number, bottom: number): number {
    const table = this.#table;
    const above = top * (this.width + 1);
    const below = bottom * (this.width + 1);
    return table[below + right] - table[below + left] - table[above + right] + table[above + left];
  }

  /** The mean over the part of the box that lies in the plane, or 0 if none does. */
  mean(left: number, top: number, right: number, bottom: number): number {
    const x0 = Math.max(left, 0);
    const y0 = Math.max(top, 0);
    const x1 = Math.min(right, this.width);
    const y1 = Math.min(bottom, this.height);
    return x1 > x0 && y1 > y0 ? this.sum(x0, y0, x1, y1) / ((x1 - x0) * (y1 - y0)) : 0;
  }
}

/** The mean over so many pixels to each side. */
export function blur(plane: Plane, across: number, along = across): Plane {
  const { width, height } = plane;
  const sums = new Sums(plane);
  const values = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      values[y * width + x] = sums.mean(x - across, y - along, x + across + 1, y + along + 1);
  }
  return { width, height, values };
}

/** Fills the valleys that are at most `2 * reach` pixels wide or high, and leaves wider ones as they are. */
export function close(plane: Plane, reach: number): Plane {
  const { width, height } = plane;
  const values = plane.values.slice();
  for (const sign of [1, -1]) {
    for (let pass = 0; pass < reach; pass++) {
      for (let y = 0; y < height; y++) spread(values, y * width, 1, width, sign);
      for (let x = 0; x < width; x++) spread(values, x, width, height, sign);
    }
  }
  return { width, height, values };
}

/** Gives each value of a line the greatest of itself and its neighbours, or with a negative sign the least. */
function spread(values: Float32Array, start: number, stride: number, count: number, sign: number): void {
  let before = sign * values[start];
  for (let i = 0, at = start; i < count; i++, at += stride) {
    const own = sign * values[at];
    values[at] = sign * Math.max(before, own, i + 1 < count ? sign * values[at + stride] : own);
    before = own;
  }
}
