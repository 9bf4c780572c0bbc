/** In pixels, from the top left. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Size {
  width: number;
  height: number;
}

export const rightOf = (box: Box): number => box.x + box.width;
export const footOf = (box: Box): number => box.y + box.height;

export function boxBetween(left: number, top: number, right: number, foot: number): Box {
  return { x: left, y: top, width: right - left, height: foot - top };
}

export function scaled<T extends Box>(box: T, across: number, down = across): T {
  return { ...box, x: box.x * across, y: box.y * down, width: box.width * across, height: box.height * down };
}

export function grown({ x, y, width, height }: Box, across: number, down = across): Box {
  return { x: x - across, y: y - down, width: width + 2 * across, height: height + 2 * down };
}

export function sharedArea(a: Box, b: Box): number {
  const across = Math.min(rightOf(a), rightOf(b)) - Math.max(a.x, b.x);
  const down = Math.min(footOf(a), footOf(b)) - Math.max(a.y, b.y);
  return Math.max(across, 0) * Math.max(down, 0);
}

/** The whole pixels of a box that lie in a picture; the right and the foot are past the end. */
export function pixelsOf(box: Box, size: Size): [left: number, top: number, right: number, foot: number] {
  const within = (value: number, most: number): number => Math.min(Math.max(Math.round(value), 0), most);
  const { width, height } = size;
  return [within(box.x, width), within(box.y, height), within(rightOf(box), width), within(footOf(box), height)];
}

export function forEachPixel(box: Box, size: Size, visit: (index: number, x: number, y: number) => void): void {
  const [left, top, right, foot] = pixelsOf(box, size);
  for (let y = top; y < foot; y++) for (let x = left; x < right; x++) visit(y * size.width + x, x, y);
}

/** The box that lies in `to` as this one lies in `from`. */
export function mapped<T extends Box>(box: T, from: Box, to: Box): T {
  const inTo = scaled({ ...box, x: box.x - from.x, y: box.y - from.y }, to.width / from.width, to.height / from.height);
  return { ...inTo, x: inTo.x + to.x, y: inTo.y + to.y };
}

export function wholeOf({ width, height }: Size): Box {
  return { x: 0, y: 0, width, height };
}
