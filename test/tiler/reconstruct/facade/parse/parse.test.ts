import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { loadStyle } from '../../../../../tiler/build/load-style.ts';
import { facadeSchema } from '../../../../../tiler/grammar/derive/facade-tree.ts';
import { bundleOfText, compileStyle, PLAIN_STYLE } from '../../../../../tiler/grammar/style.ts';
import { elementsOf } from '../../../../../tiler/reconstruct/facade/parse/elements.ts';
import { parseFacade } from '../../../../../tiler/reconstruct/facade/parse/parse.ts';
import { GENERAL_PRIOR } from '../../../../../tiler/reconstruct/facade/parse/prior.ts';
import { priorOfStyle } from '../../../../../tiler/reconstruct/facade/parse/style-prior.ts';
import { dataPath, describeWithData } from '../../../../support/real-data.ts';
import { matches } from '../scoring.ts';
import { facadeWith, NO_FACADES, paint, photoOf, scanOf } from './pictures.ts';

const seed = 1;
const regular = facadeWith([21, 61, 101, 141, 181]);
const found = (parse, kind) => elementsOf(parse).filter(({ type }) => type === kind);
const f1 = (truth, boxes) => (2 * matches(truth, boxes)) / (truth.length + boxes.length);

describe('a generated facade', () => {
  it.each([
    ['repetition', regular, undefined],
    [
      'symmetry',
      facadeWith([14, 66, 101, 136, 188]),
      [
        [150, 75, 55],
        [190, 205, 220],
      ],
    ],
  ])('is parsed as a %s, with its door and its scale', (rule, facade, colours) => {
    const parse = parseFacade({ photo: photoOf(facade, ...(colours ?? [])) }, { seed });
    expect(f1(facade.windows, found(parse, 'window'))).toBe(1);
    expect(f1([facade.door], found(parse, 'door'))).toBe(1);
    expect(JSON.stringify(facadeSchema.parse(parse.facade).tree)).toContain(rule);
    expect(parse).toMatchObject({ floors: 4, bays: 5, scaleEstimated: true });
    expect(parse.facade.height).toBeCloseTo(4 * GENERAL_PRIOR.floorHeight.median, 0);
    expect(parse.confidence).toBeGreaterThan(0.8);
  });

  it('keeps a window that is off the grid', () => {
    const windows = regular.windows.map((box, i) => (i === 9 ? { ...box, y: box.y + 12 } : box));
    expect(f1(windows, found(parseFacade({ photo: photoOf({ ...regular, windows }) }, { seed }), 'window'))).toBe(1);
  });

  it('tells a pair of narrow windows from one with a glazing bar', () => {
    const windows = regular.windows.flatMap((box) =>
      box.x === 101 ? [99, 113].map((x) => ({ ...box, x, width: 8 })) : box,
    );
    expect(f1(windows, found(parseFacade({ photo: photoOf({ ...regular, windows }) }, { seed }), 'window'))).toBe(1);
  });

  it('is found under a sky of twice its height', () => {
    const { width, height, rgb } = photoOf(regular);
    const photo = { width, height: 3 * height, rgb: new Uint8Array(3 * rgb.length).fill(245) };
    photo.rgb.set(rgb, 2 * rgb.length);
    const windows = regular.windows.map((box) => ({ ...box, y: box.y + 2 * height }));
    expect(f1(windows, found(parseFacade({ photo }, { seed }), 'window'))).toBe(1);
  });

  it('gives the same tree again, in the rows and the size that are given', () => {
    const input = { photo: photoOf(regular), wall: { top: 50, bottom: 200 }, size: { height: 9 } };
    const parse = parseFacade(input, { seed });
    expect(parseFacade(input, { seed })).toEqual(parse);
    expect(parse).toMatchObject({
      floors: 3,
      scaleEstimated: false,
      facade: { width: expect.closeTo(13.2), height: 9 },
    });
    expect(f1(regular.windows.slice(5), found(parse, 'window'))).toBe(1);
  });

  it('has the hidden windows of its scan filled in, even a whole bay', () => {
    const scan = scanOf(regular, [
      { x: 130, y: 0, width: 40, height: 200 },
      { x: 10, y: 50, width: 40, height: 50 },
    ]);
    const input = { scan, size: { width: 14.5, height: 13.2 } };
    expect(matches(regular.windows, found(parseFacade(input, { seed, stopAfter: 'evidence' }), 'window'))).toBe(14);
    expect(f1(regular.windows, found(parseFacade(input, { seed }), 'window'))).toBe(1);
  });
});

describe('a picture that is no facade', () => {
  it.each(Object.keys(NO_FACADES))('is doubted: %s', (name) => {
    expect(parseFacade({ photo: NO_FACADES[name]() }, { seed }).confidence).toBeLessThan(0.5);
  });

  it.each([
    [1, 1],
    [3, 300],
    [300, 2],
  ])('is doubted at %i by %i pixels', (width, height) => {
    const parse = parseFacade({ photo: paint(width, height, (x, y) => [x * 90, y % 250, 0]) }, { seed });
    expect(parse.confidence).toBeLessThan(0.5);
    expect(parse.facade.width).toBeGreaterThan(0);
  });
});

describe("a style's prior", () => {
  it('has the sizes that the style draws', () => {
    const text = `Wall --> repeat(y, 4) split(y) { ~1: draw | 2.4: Row | ~1: draw }
      Row --> repeat(x, 2) split(x) { ~1: draw | 0.8: recess(0.2) | ~1: draw }`;
    const prior = priorOfStyle(compileStyle(bundleOfText(text)));
    expect(prior.windowWidth.median).toBeCloseTo(0.8, 1);
    expect(prior.windowHeight.median).toBeCloseTo(2.4, 1);
    expect(prior.bayWidth.median).toBeCloseTo(2, 0);
    expect(prior.floorHeight.median).toBeCloseTo(4, 0);
    expect(prior.rhythms.repetition).toBeGreaterThan(0.6);
    expect(prior.shops).toBeLessThan(GENERAL_PRIOR.shops);
  });

  it("finds Haussmann's windows and shops", async () => {
    const prior = priorOfStyle(compileStyle(await loadStyle('haussmann', { warn: expect.unreachable })));
    expect(prior.windowWidth.median).toBeCloseTo(1.25, 1);
    expect(prior.shops).toBeGreaterThan(GENERAL_PRIOR.shops);
  });

  it('is the general one if the style has no openings', () => {
    expect(priorOfStyle(compileStyle(PLAIN_STYLE))).toEqual(GENERAL_PRIOR);
  });
});

describeWithData('real photos', () => {
  it.each(['ecp/monge_12.jpg', 'cmp/cmp_b0001.jpg'])('finds most windows of %s', async (name) => {
    const labels = JSON.parse(readFileSync(dataPath('facades/windows.json'), 'utf8'))[name];
    const { data: rgb, info } = await sharp(dataPath('facades', name)).raw().toBuffer({ resolveWithObject: true });
    const parse = parseFacade({ photo: { ...info, rgb } }, { seed });
    const truth = labels.map(([x, y, width, height]) => ({ x, y, width, height }));
    expect(f1(truth, found(parse, 'window'))).toBeGreaterThan(0.6);
    expect(parse.confidence).toBeGreaterThan(0.5);
  });
});
