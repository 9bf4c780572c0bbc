import type { Facade } from '../../../grammar/derive/facade-tree.ts';
import { type Box, boxBetween, forEachPixel, grown, pixelsOf } from '../box.ts';
import { brightnessOf, medianColour, type Picture, type Rgb } from '../picture/picture.ts';
import type { FoundElement } from '../result.ts';
import { quantile } from '../statistics.ts';

export type Colours = Partial<Record<keyof NonNullable<Facade['paints']>, Rgb>>;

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
  return {
    wall: bare(0, groundTop) ?? bare(0, height),
    ground: bare(groundTop, height),
    glass: darkest(boxesOf('window'), 0.6),
    door: medianColour(picture, boxesOf('door')),
    rail: darkest(boxesOf('balcony'), 0.2),
  };
}

export function paintsOf(colours: Colours): Facade['paints'] {
  const hex = (colour: Rgb): string => `#${colour.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
  return Object.fromEntries(Object.entries(colours).flatMap(([part, colour]) => (colour ? [[part, hex(colour)]] : [])));
}
