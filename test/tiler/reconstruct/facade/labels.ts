// The published labels of the ECP and CMP photos, as boxes in pixels.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import type { Box } from '../../../../tiler/reconstruct/facade/box.ts';
import { regionsOf } from '../../../../tiler/reconstruct/facade/picture/plane.ts';

export interface LabelledPhoto {
  path: string;
  width: number;
  height: number;
  boxes: Record<string, Box[]>;
  /** ECP only: the rows at which, in the median column of the roof, it begins and ends. */
  lines?: { sky: number; eaves: number };
}

const ECP_COLOURS = { window: 0xff0000, balcony: 0x8000ff, roof: 0x0000ff };

/** The detectors' constants were set on the photos at even places in the sorted list; the others are held out. */
export function labelledPhotos(folder: string, set: 'ecp' | 'cmp', part: 'tuning' | 'held-out') {
  const names = readdirSync(join(folder, set)).filter((name) => name.endsWith('.jpg'));
  const chosen = names.sort().filter((_, i) => i % 2 === (part === 'tuning' ? 0 : 1));
  return Promise.all(chosen.map((name) => (set === 'ecp' ? readEcp : readCmp)(join(folder, set, name))));
}

async function readEcp(path: string): Promise<LabelledPhoto> {
  const mask = sharp(path.replace('.jpg', '_mask.png')).removeAlpha().toColourspace('srgb');
  const { data, info } = await mask.raw().toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const has = (colour: number) => (i: number) => data.readUIntBE(3 * i, 3) === colour;
  const boxesOf = (colour: number) =>
    regionsOf(info, has(colour)).flatMap(({ pixels, box }) => (pixels.length > 20 ? box : []));
  const boxes = Object.fromEntries(Object.entries(ECP_COLOURS).map(([name, colour]) => [name, boxesOf(colour)]));
  const columns = Array.from({ length: width }, (_, x) =>
    Array.from({ length: height }, (_, y) => y).filter((y) => has(ECP_COLOURS.roof)(y * width + x)),
  ).filter((rows) => rows.length > 0);
  const middle = (rows: number[]) => rows.sort((a, b) => a - b)[rows.length >> 1];
  const lines = {
    sky: middle(columns.map((rows) => rows[0])),
    eaves: middle(columns.map((rows) => rows[rows.length - 1] + 1)),
  };
  return { path, width, height, boxes, lines: columns.length ? lines : undefined };
}

/** CMP's x runs down the picture, and its y across. */
async function readCmp(path: string): Promise<LabelledPhoto> {
  const { width, height } = await sharp(path).metadata();
  const boxes: Record<string, Box[]> = {};
  const xml = readFileSync(path.replace('.jpg', '.xml'), 'utf8').replace(/\s/g, '');
  for (const object of xml.split('</object>').slice(0, -1)) {
    const [top, foot, left, right] = [...object.matchAll(/<[xy]>([^<]+)/g)].map((match) => Number(match[1]));
    const name = object.split('<labelname>')[1].split('<')[0];
    boxes[name] ??= [];
    boxes[name].push({
      x: left * width,
      y: top * height,
      width: (right - left) * width,
      height: (foot - top) * height,
    });
  }
  return { path, width, height, boxes };
}
