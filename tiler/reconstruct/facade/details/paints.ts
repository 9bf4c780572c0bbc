import type { Facade } from '../../../grammar/derive/facade-tree.ts';
import { type Box, boxBetween, forEachPixel, grown, pixelsOf } from '../box.ts';
import { brightnessOf, medianColour, type Picture, type Rgb } from '../picture/picture.ts';
import type { FoundElement } from '../result.ts';
import { quantile } from '../statistics.ts';

export type Colours = Partial<Record<keyof NonNullable<Facade['paints']>, Rgb>>;

/** Beside the upper wall, masonry has at least this share of its brightness and at most so many more levels of chroma. */
const MASONRY = { brightness: 0.55, chroma: 30 };
/** A ground floor with a smaller share of masonry is all shops and awnings, and takes the wall's colour. */
const LEAST_MASONRY = 0.4;

/** The colours of a wall's parts. `groundTop` is the row at which its ground floor begins. */
export function coloursOf(picture: Picture, elements: FoundElement[], groundTop: number, blanks: Uint8Array): Colours {
  const { width, height } = picture;
  const brightness = brightnessOf(picture).values;
  const covered = Uint8Array.from(blanks);
  for (const element of elements) {
    const [left, top, right, foot] = pixelsOf(grown(element, 2), picture);
    for (let y = top; y < foot; y++) covered.fill(1, y * width + left, y * width + right);
  }
  const bare = (top: number, foot: number): Rgb | undefined =>
    medianColour(picture, [boxBetween(0, top, width, foot)], (i) => !covered[i]);
  const boxesOf = (type: FoundElement['type']): Box[] => elements.filter((element) => element.type === type);
  /** Glass and iron are what is dark among curtains, frames and the wall behind. */
  const darkest = (boxes: Box[], share: number): Rgb | undefined => {
    const levels: number[] = [];
    for (const box of boxes) forEachPixel(box, picture, (i) => i % 7 === 0 && levels.push(brightness[i]));
    const limit = quantile(levels, share);
    return medianColour(picture, boxes, (i) => brightness[i] <= limit);
  };
  const wall = bare(0, groundTop) ?? bare(0, height);
  return {
    wall,
    ground: wall && masonryColour(picture, boxBetween(0, groundTop, width, height), covered, wall),
    glass: darkest(boxesOf('window'), 0.6),
    door: medianColour(picture, boxesOf('door')),
    rail: darkest(boxesOf('balcony'), 0.2),
  };
}

function masonryColour(picture: Picture, floor: Box, covered: Uint8Array, wall: Rgb): Rgb {
  const chromaOf = (red: number, green: number, blue: number): number =>
    Math.max(red, green, blue) - Math.min(red, green, blue);
  const darkest = MASONRY.brightness * (wall[0] + wall[1] + wall[2]);
  const loudest = chromaOf(...wall) + MASONRY.chroma;
  const { rgb } = picture;
  let [bare, masonry] = [0, 0];
  const colour = medianColour(picture, [floor], (i) => {
    if (covered[i]) return false;
    const [red, green, blue] = [rgb[3 * i], rgb[3 * i + 1], rgb[3 * i + 2]];
    const isMasonry = red + green + blue >= darkest && chromaOf(red, green, blue) <= loudest;
    bare++;
    if (isMasonry) masonry++;
    return isMasonry;
  });
  return colour && masonry >= LEAST_MASONRY * bare ? colour : wall;
}

export function paintsOf(colours: Colours): Facade['paints'] {
  const hex = (colour: Rgb): string => `#${colour.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
  return Object.fromEntries(Object.entries(colours).flatMap(([part, colour]) => (colour ? [[part, hex(colour)]] : [])));
}
