import { boxBetween } from '../box.ts';
import { brightnessOf, medianColour, type Picture, type Rgb, shrunk } from '../picture/picture.ts';
import type { Plane } from '../picture/plane.ts';
import { best, mean, quantile, steps } from '../statistics.ts';

/** Rows from the top: where the sky ends, and where the roof ends and the wall begins. Each may be the one before. */
export interface Skyline {
  sky: number;
  eaves: number;
}

const WORKING_HEIGHT = 256;
/** Sky is smooth: from one pixel to the next its brightness changes by less than this. */
const SKY_GRAIN = 0.035;
/** Wires and aerials are at most this many rows thick. */
const WIRE = 2;
/** The sky line lies where chimneys and gables leave this share of the row to the sky. */
const SKY_SHARE = 0.3;
/** Of the building's height. */
const ROOF_HEIGHT = { least: 0.04, usual: 0.085, most: 0.2 };
const LEAST_ROOF_CONTRAST = 20;

export function skylineOf(photo: Picture): Skyline {
  const picture = shrunk(photo, Math.min(WORKING_HEIGHT / photo.height, 1));
  const brightness = brightnessOf(picture);
  const sky = skyRow(picture, brightness);
  const eaves = sky ? eavesRow(picture, brightness, sky) : 0;
  const scale = photo.height / picture.height;
  return { sky: Math.round(sky * scale), eaves: Math.round(eaves * scale) };
}

function skyRow(picture: Picture, { values }: Plane): number {
  const { width, height, rgb } = picture;
  const wall = wallColourOf(picture);
  const looksLikeSky = (i: number): boolean => {
    const [red, green, blue] = rgb.subarray(3 * i, 3 * i + 3);
    const isPale = values[i] > 0.62 && blue > red - 12;
    const isBlue = blue > 140 && blue > red + 35;
    return (isPale || isBlue) && Math.hypot(red - wall[0], green - wall[1], blue - wall[2]) > 20;
  };
  const isSmooth = (i: number, grain: number): boolean => Math.abs(values[i + width] - values[i]) < grain;
  const ends = steps(0, width - 1).flatMap((x) => {
    let y = 0;
    // Rectifying leaves blank wedges, which say nothing.
    while (y < height - 1 && !looksLikeSky(y * width + x) && isSmooth(y * width + x, 0.004)) y++;
    if (y > height / 2) return [];
    let end = 0;
    for (let last = y; y < height - 1 && y - last <= WIRE; y++) {
      if (looksLikeSky(y * width + x) && isSmooth(y * width + x, SKY_GRAIN)) [last, end] = [y + 1, y + 2];
    }
    return end;
  });
  const row = quantile(ends, 1 - SKY_SHARE);
  return quantile(ends, 0.5) > WIRE + 1 && row < 0.6 * height ? row : 0;
}

/** The row at which the colour changes most, from a roof's to the wall's, along a line that runs across. */
function eavesRow(picture: Picture, { values }: Plane, sky: number): number {
  const { width, height } = picture;
  const span = height - sky;
  const [first, last] = [ROOF_HEIGHT.least, ROOF_HEIGHT.most].map((share) => sky + Math.ceil(share * span));
  const reach = Math.ceil(0.05 * span);
  const rows = steps(0, last + 2 * reach).map(
    (y) => medianColour(picture, [boxBetween(0, y, width, y + 1)]) ?? [0, 0, 0],
  );
  const colourOf = (from: number, to: number): Rgb =>
    [0, 1, 2].map((channel) => mean(rows.slice(from, to).map((row) => row[channel]))) as Rgb;
  const contrastAt = (y: number): number => contrastOf(colourOf(Math.max(sky, y - reach), y), colourOf(y, y + reach));
  const lineAt = (y: number): number =>
    quantile(
      steps(0, width - 1).map((x) => Math.abs(values[(y + 1) * width + x] - values[(y - 1) * width + x])),
      0.3,
    );
  const eaves = best(steps(first, last), (y) => {
    const surprise = Math.log((y - sky) / span / ROOF_HEIGHT.usual) / 0.6;
    return (contrastAt(y) + 60 * lineAt(y)) * Math.exp(-0.5 * surprise ** 2);
  });
  // An attic in the wall's own colour is no roof.
  const roof = medianColour(picture, [boxBetween(width / 4, sky, (3 * width) / 4, eaves)]) ?? [0, 0, 0];
  return Math.min(contrastAt(eaves), contrastOf(roof, wallColourOf(picture))) >= LEAST_ROOF_CONTRAST ? eaves : sky;
}

/** A difference of hue counts most, and one of brightness only if the roof is the darker. */
function contrastOf(roof: Rgb, wall: Rgb): number {
  const [red, green, blue] = wall.map((value, channel) => value - roof[channel]);
  return Math.hypot(2 * (red - blue), 2 * (red - green), 0.1 * Math.max(red + green + blue, 0));
}

function wallColourOf(picture: Picture): Rgb {
  const { width, height } = picture;
  return medianColour(picture, [boxBetween(width / 4, height / 3, (3 * width) / 4, (3 * height) / 4)]) ?? [0, 0, 0];
}
