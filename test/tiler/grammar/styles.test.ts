import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadStyle } from '../../../tiler/build/load-style.ts';
import {
  building,
  footprint,
  HOUSE,
  METRES_PER_LON,
  rectangle,
  SEEDED,
  starRing,
  surfaces,
} from '../../support/shapes.ts';
import { GREEN, misWound, RED, run } from './deriving.ts';

const CUTS = ['roof', 'openings', 'relief'];

/** The width, depth and height of a building that each style is meant for. */
const TYPICAL = {
  haussmann: [19, 14, 23],
  rowhouse: [12, 10, 12],
  house: [13, 9, 8.5],
  office: [36, 30, 60],
  shed: [42, 26, 9],
  monument: [35, 20, 18],
  auto: [19, 14, 20],
};
const NAMES = Object.keys(TYPICAL);
const STYLES = Object.fromEntries(
  await Promise.all(NAMES.map(async (name) => [name, await loadStyle(name, { warn: expect.unreachable })])),
);

const box = ([width, depth, height], more = {}, id = 'building') => ({
  ...building(footprint([rectangle(0, 0, width, depth)], { height, ...more })),
  id,
});

const channels = (colour) => [16, 8, 0].map((shift) => (colour >> shift) & 255);

/** West, south, base, east, north, top. */
function boundsOf({ triangles }) {
  const bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const { points } of triangles) {
    for (const [i, value] of points.entries()) {
      bounds[i % 3] = Math.min(bounds[i % 3], value);
      bounds[3 + (i % 3)] = Math.max(bounds[3 + (i % 3)], value);
    }
  }
  return bounds;
}

function expectSound(style, subject) {
  const levels = CUTS.map((cut) => run(style, { subject, cut }));
  const coarse = boundsOf(levels[0]);
  for (const level of levels) {
    expect(misWound(level.triangles)).toEqual([]);
    for (const [k, value] of boundsOf(level).entries()) expect(Math.abs(value - coarse[k])).toBeLessThanOrEqual(3);
  }
  return levels;
}

/** What an eye in the south sees of a wall: rays spread evenly over it, and their nearest colours mixed as light. */
function seenFromSouth({ triangles }, width, height) {
  const facing = triangles.filter(({ normal }) => normal[1] < -0.99).sort((a, b) => a.points[1] - b.points[1]);
  const rays = 1500;
  const light = [0, 0, 0];
  for (let i = 0; i < rays; i++) {
    const [x, z] = [(width * (i + 0.5)) / rays, height * ((0.5 + i * 0.618034) % 1)];
    const { colour } = facing.find(({ points: p }) =>
      [0, 3, 6].every((a) => (p[(a + 3) % 9] - p[a]) * (z - p[a + 2]) >= (p[(a + 5) % 9] - p[a + 2]) * (x - p[a])),
    );
    for (const [k, value] of channels(colour).entries()) light[k] += (value / 255) ** 2.2 / rays;
  }
  return light.map((value) => 255 * value ** (1 / 2.2));
}

const lots = fc.record({
  id: fc.nat().map(String),
  ring: fc.oneof(
    starRing.map((ring) => ring.map((metres) => metres / 2)),
    fc.tuple(fc.constantFrom(0.5, 2.1, 6, 17), fc.constantFrom(0.5, 3, 11)).map((sides) => rectangle(0, 0, ...sides)),
  ),
  tall: fc.constantFrom(0.5, 2, 3.2, 5, 8, 14),
  minHeight: fc.constantFrom(0, 0, 12),
  shape: fc.constantFrom(undefined, undefined, 'flat', 'gabled', 'hipped', 'mansard', 'skillion', 'round', 'dome'),
});

describe.each(NAMES)('the style %s', (name) => {
  const style = STYLES[name];
  const [width, depth, height] = TYPICAL[name];

  it('derives any lot soundly, within 3 m of its roof level', () => {
    const property = fc.property(lots, ({ id, ring, tall, minHeight, shape }) => {
      const part = footprint([ring], { minHeight, height: minHeight + tall, roof: shape && { shape } });
      expectSound(style, { ...building(part), id });
    });
    fc.assert(property, { ...SEEDED, numRuns: 20 });
  });

  it('derives a very long building and a very tall one', () => {
    expectSound(style, box([200, 6, 7]));
    expectSound(style, box([6, 5, 200]));
  });

  it('dresses a measured house without making it taller', () => {
    const levels = expectSound(style, building(surfaces(HOUSE.vertices, HOUSE.faces)));
    expect(levels[0].volume()).toBe(330);
    expect(levels[2].triangles.length).toBeGreaterThan(levels[0].triangles.length + 50);
    expect(boundsOf(levels[2])[5]).toBeLessThan(7.001);
  });

  it('leaves a party wall blind', () => {
    const neighbour = { ...building(footprint([rectangle(width, 0, 10, depth)], { height })), id: 'neighbour' };
    const eastColours = (neighbours) => {
      const { triangles } = run(style, { subject: box(TYPICAL[name]), neighbours, cut: 'openings' });
      const east = triangles.filter(({ normal, points }) => normal[0] > 0.99 && Math.abs(points[0] - width) < 0.01);
      return new Set(
        east.filter(({ points, area }) => points[2] < height / 2 && area > 0.2).map(({ colour }) => colour),
      ).size;
    };
    expect(eastColours([])).toBeGreaterThan(3.5);
    expect(eastColours([neighbour])).toBe(1);
  });

  it.each(['a', 'b', 'c', 'd', 'e', 'f'])('keeps the colour of building %s when its openings appear', (id) => {
    const subject = box(TYPICAL[name], { roof: { shape: 'flat' } }, id);
    const [coarse, fine] = ['roof', 'openings'].map((cut) =>
      seenFromSouth(run(style, { subject, cut }), width, height),
    );
    for (const k of [0, 1, 2]) expect(Math.abs(coarse[k] - fine[k])).toBeLessThan(10);
  });

  it("gives way to the source's colours and roof", () => {
    const tags = { wallColour: RED, roofColour: GREEN, roof: { shape: 'pyramidal', height: 3 } };
    const result = run(style, { subject: box(TYPICAL[name], tags), cut: 'openings' });
    expect(result.area(RED)).toBeGreaterThan(0.15 * 2 * (width + depth) * (height - 3));
    expect(result.area(GREEN)).toBeGreaterThan(width * depth);
    const apex = [width / 2, depth / 2, height];
    const atApex = ({ points }) =>
      [0, 3, 6].some((at) => apex.every((value, k) => Math.abs(points[at + k] - value) < 0.01));
    expect(result.triangles.filter((triangle) => triangle.colour === GREEN && atApex(triangle))).toHaveLength(4);
  });

  it.each([{ kind: 'window' }, { kind: 'window', balcony: true }, { kind: 'door' }, { kind: 'shop' }])(
    'sinks %o of a known facade into its wall',
    (element) => {
      const tree = { ...element, width: 2, height: 2.4, left: 3, sill: 1 };
      const [width, , height] = TYPICAL[name];
      const facades = [{ at: [4 / METRES_PER_LON, 0], facade: { width, height, tree } }];
      const { triangles } = run(style, { subject: { ...box(TYPICAL[name]), facades } });
      const sunk = triangles.filter(
        ({ normal, points: [x, y, z] }) => normal[1] < -0.99 && y > 0.05 && y < 0.6 && z < 4 && Math.abs(x - 4) < 1.01,
      );
      expect(sunk.reduce((sum, { area }) => sum + area, 0)).toBeGreaterThan(2);
    },
  );
});

describe('auto', () => {
  const neighbours = [{ ...building(footprint([rectangle(-10, 0, 10, 14)], { height: 20 })), id: 'neighbour' }];
  const derive = (name, size, attributes, beside = []) =>
    run(STYLES[name], { subject: { ...box(size), attributes }, neighbours: beside, cut: 'openings' });

  it.each([
    ['haussmann', { building: 'apartments', start_date: '1880-05' }, neighbours],
    ['rowhouse', { building: 'terrace' }, neighbours],
    ['house', { class: 'detached' }, []],
    ['house', {}, []],
    ['office', { building: 'yes' }, []],
    ['shed', { kind_detail: 'warehouse' }, []],
    ['monument', { subtype: 'religious' }, []],
  ])('chooses %s for %o', (name, attributes, beside) => {
    const [chosen, wanted] = ['auto', name].map((each) => derive(each, TYPICAL[name], attributes, beside));
    expect(chosen.triangles).toEqual(wanted.triangles);
  });

  it('gives an untagged town building a flat roof', () => {
    const { triangles } = derive('auto', TYPICAL.haussmann, {}, neighbours);
    expect(triangles.filter(({ normal }) => normal[2] > 0.05 && normal[2] < 0.99)).toEqual([]);
  });

  it('leaves a garage a box', () => {
    expect(derive('auto', [9, 7, 5], { building: 'garage' }).triangles).toHaveLength(10);
  });
});
