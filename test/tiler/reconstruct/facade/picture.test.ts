import { join } from 'node:path';
import fc from 'fast-check';
import type { Sharp } from 'sharp';
import { describe, expect, it } from 'vitest';
import { findPhotos } from '../../../../tiler/reconstruct/facade/files.ts';
import {
  aspectOf,
  homographyOf,
  orderedCorners,
  type Point,
} from '../../../../tiler/reconstruct/facade/picture/perspective.ts';
import { brightnessOf, cropped } from '../../../../tiler/reconstruct/facade/picture/picture.ts';
import { readPhoto } from '../../../../tiler/reconstruct/facade/picture/read.ts';
import { temporaryFolder } from '../../../support/folders.ts';
import { drawnWall } from './drawn-walls.ts';

const SIZE = { width: 4000, height: 3000 };

/** The corners of a wall 10 m high, in a pinhole camera 25 m away. */
function photographed(aspect: number, yaw: number, pitch: number, focalLength: number): Point[] {
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, y]) => [5 * aspect * x, 5 * y]);
  return corners.map(([along, down]) => {
    const [x, away] = [along * Math.cos(yaw), along * Math.sin(yaw)];
    const [y, z] = [
      down * Math.cos(pitch) + away * Math.sin(pitch),
      25 + away * Math.cos(pitch) - down * Math.sin(pitch),
    ];
    return [2000 + (focalLength * x) / z, 1500 + (focalLength * y) / z];
  });
}

async function read(image: Sharp, name: string, view = {}) {
  const path = join(temporaryFolder(), name);
  await image.toFile(path);
  const warnings: string[] = [];
  const warn = (message) => void warnings.push(message);
  return { ...(await readPhoto((await findPhotos(path, warn))[0], view, warn)), warnings };
}

function differenceOf(a, b) {
  const [first, second] = [a, b].map((picture) => brightnessOf(picture).values);
  return first.reduce((sum, value, i) => sum + Math.abs(value - second[i]), 0) / first.length;
}

describe("a wall's corners", () => {
  it('give its true proportions, in any order and through any lens', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
    const cameras = [between(0.5, 2.5), between(0.3, 0.7), between(0.25, 0.5), between(2000, 6000), order] as const;
    const property = fc.property(...cameras, (aspect, yaw, pitch, focalLength, order) => {
      const corners = photographed(aspect, yaw, pitch, focalLength);
      expect(orderedCorners(order.map((i) => corners[i]))).toEqual(corners);
      expect(aspectOf(homographyOf(corners), SIZE).aspect / aspect).toBeCloseTo(1, 1);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('leave the proportions to the lens where the camera is only tilted', () => {
    const homography = homographyOf(photographed(1.5, 0, 0.6, 6000));
    expect(aspectOf(homography, SIZE).doubt).toBeGreaterThan(0.05);
    expect(aspectOf(homography, SIZE, 6000 / 5000).aspect).toBeCloseTo(1.5, 2);
  });

  it('need no guess if the photo records its lens', async () => {
    const corners = [
      [100, 40],
      [200, 40],
      [280, 300],
      [20, 300],
    ];
    const { image } = drawnWall();
    expect((await read(image(), 'a.jpg', { corners })).warnings).toEqual([expect.stringContaining('in doubt')]);
    const recorded = image().withExif({ IFD2: { FocalLengthIn35mmFilm: '50' } });
    expect((await read(recorded, 'a.jpg', { corners })).warnings).toEqual([]);
  });

  it.each([
    [
      [
        [0, 0],
        [200, 0],
        [50, 50],
        [0, 200],
      ],
      /no rectangle can look like/,
    ],
    [
      [
        [0, 0],
        [900, 0],
        [900, 300],
        [0, 300],
      ],
      /900,0 lies far outside its 300 by 325/,
    ],
  ])('are refused as %j', async (corners, fault) => {
    await expect(read(drawnWall().image(), 'a.png', { corners })).rejects.toThrow(fault);
  });
});

describe('reading a photo', () => {
  const wall = drawnWall({ isOrnate: true });

  it.each<[string, (image: Sharp) => Sharp]>([
    ['grey.png', (image) => image.toColourspace('b-w')],
    ['grey-alpha.png', (image) => image.ensureAlpha().toColourspace('b-w')],
    ['deep.png', (image) => image.toColourspace('rgb16')],
    ['cmyk.jpg', (image) => image.toColourspace('cmyk')],
    ['cmyk.tiff', (image) => image.toColourspace('cmyk').tiff({ compression: 'lzw' })],
    ['turned.jpg', (image) => image.rotate(-90).withMetadata({ orientation: 6 })],
  ])('gives the same picture from %s', async (name, save) => {
    const { picture } = await read(save(wall.image()), name);
    expect([picture.width, picture.height, picture.rgb.length]).toEqual([300, 397, 3 * 300 * 397]);
    expect(differenceOf(picture, await wall.picture())).toBeLessThan(0.04);
  });

  it('counts corners in the upright picture', async () => {
    const turned = wall.image().rotate(-90).withMetadata({ orientation: 6 });
    const { picture } = await read(turned, 'a.jpg', {
      corners: [
        [20, 60],
        [220, 60],
        [220, 360],
        [20, 360],
      ],
    });
    expect([picture.width, picture.height]).toEqual([200, 300]);
    expect(
      differenceOf(picture, cropped(await wall.picture(), { x: 20, y: 60, width: 200, height: 300 })),
    ).toBeLessThan(0.02);
  });
});
