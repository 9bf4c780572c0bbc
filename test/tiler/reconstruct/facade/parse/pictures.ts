// Generated facades, and pictures that are none.
import { randomAt } from '../../../../../tiler/grammar/random.ts';

export function paint(width, height, colourAt) {
  const rgb = new Uint8ClampedArray(3 * width * height);
  for (let i = 0; i < width * height; i++) rgb.set(colourAt(i % width, Math.floor(i / width), i), 3 * i);
  return { width, height, rgb: new Uint8Array(rgb.buffer) };
}

export const inside = (x, y) => (box) => x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;

/** Four floors of 50 pixels, with a door in the second bay. */
export function facadeWith(bays) {
  const door = { x: bays[1] - 2, y: 162, width: 22, height: 38 };
  const windows = [12, 62, 112, 162]
    .flatMap((y) => bays.map((x) => ({ x, y, width: 18, height: 24 })))
    .filter(({ x, y }) => !inside(x, y)(door));
  return { width: 220, height: 200, windows, door };
}

export function photoOf({ width, height, windows, door }, wall = [215, 195, 160], glass = [60, 75, 95]) {
  return paint(width, height, (x, y, i) => {
    const window = windows.find(inside(x, y));
    const isBar = window && x === window.x + 9;
    const colour = window ? (isBar ? [235, 235, 235] : glass) : inside(x, y)(door) ? [50, 60, 50] : wall;
    return colour.map((value) => value * (1 - x / 1200) + 6 * randomAt(1, i));
  });
}

export function scanOf({ width, height, windows, door }, hidden) {
  const cells = (valueAt) =>
    Float32Array.from({ length: width * height }, (_, i) => valueAt(i % width, Math.floor(i / width), i));
  return {
    width,
    height,
    opening: cells((x, y, i) => ([...windows, door].some(inside(x, y)) ? 0.6 : 0) + 0.4 * randomAt(2, i)),
    known: cells((x, y) => (hidden.some(inside(x, y)) ? 0 : 1)),
  };
}

const grey = (value) => [value, value, value];

export const NO_FACADES = {
  blank: () => paint(200, 150, () => grey(128)),
  noise: () => paint(200, 150, (_x, _y, i) => [1, 2, 3].map((seed) => 255 * randomAt(seed, i))),
  gradient: () => paint(200, 150, (x, y) => [x, y, 200 - x]),
  stripes: () => paint(200, 150, (x) => grey(x % 30 < 12 ? 40 : 220)),
  hills: () =>
    paint(200, 150, (x, y, i) =>
      y < 60 + 20 * Math.sin(x / 25)
        ? [140 + y, 180 + y / 2, 240]
        : [60, 110, 50].map((value) => value + 50 * randomAt(4, i)),
    ),
};
