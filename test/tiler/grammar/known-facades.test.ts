import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { partsOfFacade } from '../../../tiler/grammar/derive/facade-parts.ts';
import { facadeSchema } from '../../../tiler/grammar/derive/facade-tree.ts';
import { PLAIN_STYLE } from '../../../tiler/grammar/style.ts';
import { facadeGlb } from '../../../tiler/query/model/facade-glb.ts';
import { decodeCorners, validationFaults } from '../../support/glb.ts';
import {
  building,
  footprint,
  HOUSE,
  METRES_PER_LAT,
  METRES_PER_LON,
  measureTriangles,
  SEEDED,
  surfaces,
} from '../../support/shapes.ts';
import { BLOCK, BLUE, GREEN, misWound, RED, run } from './deriving.ts';

const paints = { wall: '#ff0000', glass: '#0000ff', rail: '#00ff00' };
const grid = (rows, columns, more = {}) => ({
  kind: 'grid',
  rows,
  columns,
  cells: [{ kind: 'window', width: 1, height: 1, ...more }],
});

function dressed(plain, [x, y], facade, cut = 'relief') {
  const facades = [{ at: [x / METRES_PER_LON, y / METRES_PER_LAT], facade: { paints, ...facade } }];
  return run(PLAIN_STYLE, { subject: { ...plain, facades }, cut });
}

describe('a facade on a wall', () => {
  it('is stretched to it, and its windows lie as deep as the tree says', () => {
    const result = dressed(BLOCK, [6, 0], { width: 6, height: 3, tree: grid(1, 2, { depth: 0.4 }) });
    expect([result.area(BLUE), result.box(BLUE)]).toEqual([2 * 2 * 3, [2, 0.4, 3, 10, 0.4, 6]]);
  });

  it('blurs to its mean colour at the roof level', () => {
    // Three quarters red and a quarter blue, mixed as light.
    const { triangles } = dressed(BLOCK, [6, 0], { width: 4, height: 2, tree: grid(1, 2) }, 'roof');
    const [{ colour }] = triangles.filter(({ normal }) => normal[1] < -0.9);
    expect(Math.abs((colour >> 16) - 0xe1)).toBeLessThan(8);
    expect(Math.abs((colour & 255) - 0x89)).toBeLessThan(12);
  });

  it('runs across a front of nearly collinear segments, and no further', () => {
    const bent = building(footprint([[0, 0, 5, -0.2, 11, -0.2, 16, 0, 16, 8, 0, 8]], { height: 9 }));
    const result = dressed(bent, [1, 0], { width: 16, height: 9, tree: grid(3, 5) }, 'relief');
    expect(result.area(BLUE)).toBeCloseTo(15, 1);
    expect(result.box(RED)).toEqual([0, -0.2, 0, 16, 0, 9]);
    expect(misWound(result.triangles)).toEqual([]);
  });

  it.each([
    ['the eaves', 4, 1, 2.5],
    ['the apex', 7, 2, 5.75],
  ])('on a measured gable reaches %s, as its shape suggests', (_, height, rows, top) => {
    const result = dressed(building(surfaces(HOUSE.vertices, HOUSE.faces)), [10, 3], {
      width: 6,
      height,
      tree: grid(rows, 3),
    });
    // Of the upper row, only the middle window fits under the roof.
    expect([result.area(BLUE), result.box(BLUE)[5]]).toEqual([2 + rows, top]);
    expect(result.box(RED)).toEqual([10, 0, 0, 10, 6, 7]);
  });

  it('begins at the ground, above a foundation', () => {
    const sloping = building({ ...BLOCK.parts[0], foundation: 2 });
    const result = dressed(sloping, [6, 0], { width: 12, height: 9, tree: grid(1, 1, { sill: 1 }) });
    expect([result.box(BLUE)[2], result.box(RED)[2]]).toEqual([1, -2]);
  });

  it('leaves the colours of other measured faces alone', () => {
    const house = surfaces(HOUSE.vertices, HOUSE.faces);
    for (const i of [2, 5]) house.faces[i].colour = GREEN;
    const result = dressed(building(house), [5, 0], { width: 10, height: 4, tree: grid(1, 3) });
    expect(result.area(GREEN)).toBeCloseTo(40 + 10 * Math.hypot(3, 3), 1);
  });

  it('leaves other measured faces translucent, and is opaque itself', () => {
    const house = surfaces(HOUSE.vertices, HOUSE.faces);
    for (const i of [1, 2, 5]) house.faces[i].opacity = 0.4;
    const { meshes } = dressed(building(house), [5, 0], { width: 10, height: 4, tree: grid(1, 3) });
    const glass = meshes.filter(({ opacity }) => opacity === 0.4);
    const area = glass.reduce((sum, { positions, indices }) => sum + measureTriangles(positions, indices).area, 0);
    expect(area).toBeCloseTo(40 + 10 * Math.hypot(3, 3), 1);
  });

  it('joins the balconies of neighbouring regions', () => {
    const band = { kind: 'band', band: 'balcony', tree: { kind: 'wall' } };
    const rails = (tree) => dressed(BLOCK, [6, 0], { width: 12, height: 9, tree }).area(GREEN);
    expect(rails({ kind: 'symmetry', side: { kind: 'repetition', count: 2, tree: band } })).toBe(rails(band));
  });

  it('carries a running balcony along the foot of its region', () => {
    const upper = { kind: 'band', band: 'balcony', depth: 1, height: 0.8, tree: grid(1, 3) };
    const tree = { kind: 'groundRow', height: 4, ground: { kind: 'wall' }, upper };
    const [west, south, base, east, north, top] = dressed(BLOCK, [6, 0], { width: 12, height: 9, tree }).box(GREEN);
    expect([south, base, top]).toEqual([-1, 4, 4.8]);
    expect([west, east, north].map((metres) => Math.abs(Math.round(metres)))).toEqual([0, 12, 0]);
  });
});

const metres = fc.integer({ min: 3, max: 60 }).map((tenths) => tenths / 10);
const { tree: anyTree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.record({ kind: fc.constantFrom('window', 'door', 'shop'), width: metres, height: metres, left: metres }),
    fc.record({ kind: fc.constant('groundRow'), height: metres, ground: tie('tree'), upper: tie('tree') }),
    fc.record({
      kind: fc.constant('symmetry'),
      side: tie('tree'),
      middle: fc.record({ width: metres, tree: tie('tree') }),
    }),
    fc.record({ kind: fc.constant('repetition'), count: fc.integer({ min: 1, max: 3 }), tree: tie('tree') }),
  ),
}));

it('any tree covers its wall exactly once', () => {
  const property = fc.property(anyTree, (tree) => {
    const { triangles } = dressed(BLOCK, [6, 0], { width: 10, height: 7, tree }, 'openings');
    const front = triangles.filter(({ normal }) => normal[1] < -0.9);
    expect(front.reduce((sum, { area }) => sum + area, 0)).toBeCloseTo(108, 1);
  });
  fc.assert(property, { ...SEEDED, numRuns: 40 });
});

it('mirrors the far side of a symmetry', () => {
  const side = { kind: 'door', width: 1, height: 2, left: 1 };
  const parts = partsOfFacade({ kind: 'symmetry', side }, 10, 3).slice(1);
  expect(parts.map(({ path, mirrored, opening }) => [path, mirrored, opening.x])).toEqual([
    [['side'], false, 1],
    [['side'], true, 8],
  ]);
});

it.each([
  [/nested 24 deep/, Array.from({ length: 20_000 }).reduce((tree) => ({ kind: 'symmetry', side: tree }), grid(1, 1))],
  [/20000 parts/, grid(500, 500)],
  [/a grid needs/, { ...grid(2, 2), cells: [] }],
])('refuses a tree with %s', (message, tree) => {
  expect(facadeSchema.safeParse({ width: 1, height: 1, tree }).error.issues[0].message).toMatch(message);
});

it('makes a valid GLB of a facade alone', async () => {
  const glb = await facadeGlb({ width: 12, height: 9, tree: grid(3, 4, { balcony: true }), paints });
  expect(await validationFaults(glb)).toEqual([]);
  const corners = await decodeCorners(glb);
  const reach = [0, 2].map((k) => Math.max(...corners.map(({ position }) => position[k])));
  expect(reach).toEqual([expect.closeTo(12, 2), expect.closeTo(9, 2)]);
});
