import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { partsOfFacade } from '../../../../tiler/grammar/derive/facade-parts.ts';
import { type Facade, type FacadeTree, facadeSchema } from '../../../../tiler/grammar/derive/facade-tree.ts';
import { projectionsInPhoto } from '../../../../tiler/reconstruct/facade/details/find.ts';
import { coloursOf, paintsOf } from '../../../../tiler/reconstruct/facade/details/paints.ts';
import { skylineOf } from '../../../../tiler/reconstruct/facade/details/skyline.ts';
import { blanksOf, withoutRailings } from '../../../../tiler/reconstruct/facade/details/texture.ts';
import { cropped } from '../../../../tiler/reconstruct/facade/picture/picture.ts';
import { dressed } from '../../../../tiler/reconstruct/facade/tree/dress.ts';
import { drawnWall, METRE, PAINT, rect } from './drawn-walls.ts';
import { matches } from './scoring.ts';

describe('the details of a generated photo', () => {
  const [plain, ornate] = [drawnWall(), drawnWall({ isOrnate: true })];

  it('finds the sky past a chimney and the roof below it, and neither where there is none', async () => {
    const { sky, eaves } = skylineOf(await ornate.picture());
    expect(Math.abs(sky - ornate.sky)).toBeLessThan(3);
    expect(Math.abs(eaves - ornate.eaves)).toBeLessThan(3);
    expect(skylineOf(await plain.picture())).toEqual({ sky: 0, eaves: 0 });
  });

  it('finds running and single balconies and a cornice, and none on a plain wall', async () => {
    const { balconies, cornices } = projectionsInPhoto(await ornate.picture(), ornate.windows, METRE);
    expect([balconies.length, matches(ornate.balconies, balconies)]).toEqual([3, 3]);
    expect(matches([ornate.cornice], cornices)).toBe(1);
    expect(projectionsInPhoto(await plain.picture(), plain.windows, METRE)).toEqual({ balconies: [], cornices: [] });
  });

  const row = (count, step, box, fill) =>
    Array.from({ length: count }, (_, i) => rect({ ...box, x: box.x + step * i }, fill)).join('');
  const balconiesWith = async (extra) =>
    projectionsInPhoto(await drawnWall({ extra }).picture(), plain.windows, METRE).balconies;
  const dentils = row(50, 6, { x: 0, y: 70, width: 2, height: 9 }, '#403828');

  it('finds a railing of plain upright bars, not the dentils under it', async () => {
    const railing = { x: 0, y: 42, width: 300, height: 24 };
    const found = await balconiesWith(row(75, 4, { ...railing, width: 1 }, '#000') + dentils);
    expect([found.length, matches([railing], found)]).toEqual([1, 1]);
  });

  it.each([
    ['dentils', dentils],
    ['stucco', [134, 146].map((y) => row(25, 12, { x: y % 7, y, width: 6, height: 6 }, '#504630')).join('')],
    [
      'rustication',
      [0, 1, 2, 3, 4, 5].map((i) => row(5, 75, { x: -22, y: 180 + 8 * i, width: 42, height: 2 }, '#333')),
    ],
    ['glazing bars', plain.windows.map((box) => row(5, 5, { ...box, x: box.x + 2, width: 3 }, '#ddd'))],
  ])('takes no %s for a railing', async (_, extra) => {
    expect(await balconiesWith([extra].flat().join(''))).toEqual([]);
  });

  it.each([
    ['black awnings', '#141414', PAINT.wall],
    ['a red shop front', '#f04030', PAINT.wall],
    ['grey stone', '#909088', '#909088'],
  ])('gives a ground floor of %s the colour of masonry', async (_, fill, ground) => {
    const picture = await drawnWall({ extra: rect({ x: 0, y: 245, width: 270, height: 80 }, fill) }).picture();
    const colours = coloursOf(picture, [], 245, new Uint8Array(picture.width * picture.height));
    expect(paintsOf(colours)).toMatchObject({ wall: PAINT.wall, ground });
  });

  it('paints a railing out', async () => {
    const [picture, bare, [railing]] = [await ornate.picture(), await plain.picture(), ornate.balconies];
    const behind = cropped(bare, { ...railing, y: railing.y - ornate.eaves }).rgb;
    const errorOf = (wall) =>
      cropped(wall, railing).rgb.reduce((sum, value, i) => sum + Math.abs(value - behind[i]), 0);
    expect(errorOf(withoutRailings(picture, [railing], METRE))).toBeLessThan(errorOf(picture) / 3);
  });

  it('takes a black wedge for a blank, and a black window for a window', () => {
    const isBlack = (x, y) => x + y < 30 || (Math.abs(x - 60) < 10 && Math.abs(y - 60) < 10);
    const rgb = new Uint8Array(30_000).map((_, i) => (isBlack(Math.floor(i / 3) % 100, Math.floor(i / 300)) ? 8 : 200));
    const blanks = blanksOf({ width: 100, height: 100, rgb });
    expect([blanks[505], blanks[6060], blanks[9090]]).toEqual([1, 0, 0]);
  });
});

describe('putting details into a tree', () => {
  const window: FacadeTree = { kind: 'window', width: 1, height: 1.5, left: 0.4, sill: 0.9 };
  const uppers: FacadeTree[] = [
    { kind: 'grid', rows: 3, columns: 4, cells: [window] },
    { kind: 'symmetry', side: { kind: 'grid', rows: 3, columns: [2, 4], cells: [window] } },
    { kind: 'repetition', count: 4, tree: { kind: 'grid', rows: 3, columns: 1, cells: [window] } },
  ];
  const facadeOf = (upper: FacadeTree): Facade => ({
    width: 12,
    height: 13,
    tree: { kind: 'groundRow', height: 4, ground: { kind: 'door', width: 1, height: 2 }, upper },
  });
  const parts = ({ tree, width, height }: Facade) => partsOfFacade(tree, width, height);
  const windowsOf = (facade: Facade) =>
    parts(facade)
      .flatMap(({ node, opening }) => (node.kind === 'window' && opening ? { ...opening, balcony: node.balcony } : []))
      .sort((a, b) => Math.round(a.y + a.height - b.y - b.height) || a.x - b.x);

  it('moves no window, and gives a balcony to just those behind a railing', () => {
    const railing = fc.record({ from: fc.nat(3), count: fc.integer({ min: 0, max: 4 }), drop: fc.nat(4) });
    const property = fc.property(fc.constantFrom(...uppers), fc.tuple(railing, railing, railing), (upper, floors) => {
      const before = windowsOf(facadeOf(upper));
      const behind = floors.map(({ from, count }, floor) =>
        before.slice(4 * floor, 4 * floor + 4).slice(from, from + count),
      );
      const railings = behind.flatMap((some, floor) => {
        if (some.length === 0) return [];
        const [{ x, y }, last] = [some[0], some[some.length - 1]];
        return { x, y: y - floors[floor].drop / 10, width: last.x + last.width - x, height: 1 };
      });
      const facade = facadeSchema.parse(dressed(facadeOf(upper), { railings, cornices: [] }));
      const bands = parts(facade).filter(({ node }) => node.kind === 'band');
      const after = windowsOf(facade);
      expect(after).toHaveLength(12);
      for (const [i, { x, y, height, balcony }] of after.entries()) {
        expect(x).toBeCloseTo(before[i].x, 1);
        expect(y + height).toBeCloseTo(before[i].y + before[i].height, 1);
        const isOnBand = bands.some((band) => Math.abs(band.y - y) < 0.05 && x >= band.x && x < band.x + band.width);
        expect(Boolean(balcony) || isOnBand).toBe(behind.flat().includes(before[i]));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('makes a ground floor for a balcony above a blank one', () => {
    const tree: FacadeTree = { kind: 'repetition', count: 4, tree: { ...window, sill: 4 } };
    const railings = [{ x: 0, y: 4, width: 12, height: 1 }];
    const facade = dressed({ width: 12, height: 7, tree }, { railings, cornices: [] });
    expect(facade.tree).toMatchObject({ height: 4, ground: { kind: 'wall' }, upper: { band: 'balcony' } });
  });

  it('ends at the eaves, and lays a cornice where it was seen', () => {
    const facade = dressed(facadeOf(uppers[0]), {
      railings: [],
      cornices: [{ x: 0, y: 3.3, width: 12, height: 0.3 }],
      eaves: 10.2,
    });
    expect([facade.height, windowsOf(facade).length]).toEqual([10.2, 8]);
    expect(parts(facade).filter(({ node }) => node.kind === 'band')).toMatchObject([{ y: 0, height: 3.6 }]);
  });
});
