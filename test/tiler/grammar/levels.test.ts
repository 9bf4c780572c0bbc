import { describe, expect, it } from 'vitest';
import { building, footprint, HOUSE, METRES_PER_LON, rectangle, surfaces } from '../../support/shapes.ts';
import { BLOCK, BLUE, GREEN, misWound, onFront, RED, run } from './deriving.ts';

const WINDOWS = `
  param wallPaint = #ff0000
  Wall --> detail(openings) repeat(y, 3) repeat(x, 2) split(x) { ~1: draw | 1: split(y) { ~1: draw | 1.5: Window | ~1: draw } | ~1: draw }
  Window --> opening detail(relief) [ extra(relief) colour(#00ff00) scale(sx, 0, 0.5) nil ] recess(0.25) colour(#0000ff)
  Door --> colour(#00ff00)
`;

describe('a derivation that is cut', () => {
  const [roof, openings, relief] = ['roof', 'openings', 'relief'].map((cut) => run(WINDOWS, { cut }));

  it('above the relief has the same windows, flat', () => {
    expect([openings.area(BLUE), relief.area(BLUE)]).toEqual([60 * 1.5, 60 * 1.5]);
    expect(openings.volume()).toBe(12 * 8 * 9);
    expect(relief.volume()).toBeCloseTo(12 * 8 * 9 - 60 * 1.5 * 0.25, 1);
  });

  it('above the openings has plain walls in their mean colour', () => {
    // Three quarters red and a quarter blue, mixed as light.
    expect(roof.area(0xe10089)).toBe(40 * 9);
    expect(roof.triangles).toHaveLength(10);
  });

  it('knows the size and the amount of what it leaves out', () => {
    const { flatTriangles, triangles, grain, relief: depth } = roof.census.finer();
    expect([flatTriangles, triangles].map(Math.round)).toEqual(
      [openings, relief].map((level) => level.triangles.length - 2),
    );
    expect([grain, depth]).toEqual([expect.closeTo(1), expect.closeTo(0.25)]);
  });

  it('leaves out extras altogether, and makes the same choices as one that is not', () => {
    const style = onFront(
      'detail(openings) repeat(x, 0.5) [ extra(relief) choose { 1: extrude(1) | 1: nil } ] colour(pick(#ff0000, #0000ff))',
    );
    const [flat, deep] = ['openings', 'relief'].map((cut) => run(style, { cut }));
    expect([flat.box()[1], deep.box()[1]]).toEqual([0, -1]);
    expect(flat.triangles).toEqual(deep.triangles.filter(({ colour }) => colour === RED || colour === BLUE));
  });
});

describe('a wall gets no windows', () => {
  const neighbour = (y, depth, height) => ({
    ...building(footprint([rectangle(12.1, y, 10, depth)], { height })),
    id: 'neighbour',
  });
  const eastWindows = (subject, neighbours) =>
    run(WINDOWS, { subject, neighbours }).triangles.filter(({ colour, normal }) => colour === BLUE && normal[0] > 0.9);
  const lowest = (triangles, axis) => Math.min(...triangles.map(({ points }) => points[axis]));

  it('where it is a party wall, even above a lower neighbour', () => {
    expect(eastWindows(BLOCK, [])).toHaveLength(2 * 12);
    expect(eastWindows(BLOCK, [neighbour(0, 8, 4)])).toEqual([]);
  });

  it('along the stretch that a neighbour shares', () => {
    const windows = eastWindows(BLOCK, [neighbour(-5, 9, 9)]);
    expect(windows).toHaveLength(2 * 6);
    expect(lowest(windows, 1)).toBeGreaterThan(4);
  });

  it('below the roof of a low neighbour of a tower, or of its own wing', () => {
    const tower = footprint([rectangle(0, 0, 12, 8)], { height: 60 });
    expect(lowest(eastWindows(building(tower), [neighbour(0, 8, 6)]), 2)).toBeCloseTo(6.75);
    const winged = building(BLOCK.parts[0], footprint([rectangle(12, 0, 4, 8)], { height: 3 }));
    expect(
      lowest(
        eastWindows(winged, []).filter(({ points }) => points[0] < 13),
        2,
      ),
    ).toBeCloseTo(3.75);
  });
});

describe('measured walls', () => {
  const triangulated = HOUSE.faces.flatMap((ring) => ring.slice(2).map((corner, i) => [ring[0], ring[i + 1], corner]));

  it.each([
    ['polygons', HOUSE.faces],
    ['triangles', triangulated],
  ])('made of %s get windows where they fit whole, and keep their shape', (_, faces) => {
    const result = run(WINDOWS, { subject: building(surfaces(HOUSE.vertices, faces)), cut: 'openings' });
    expect([result.volume(), result.box()]).toEqual([330, [0, 0, 0, 10, 6, 7]]);
    // Five on each long side; on each gable three below, and one in the middle above.
    expect(result.area(BLUE)).toBe(2 * (5 + 4) * 1.5);
    expect(misWound(result.triangles)).toEqual([]);
  });
});

describe('a known facade', () => {
  const window = { kind: 'window', width: 1, height: 1 };
  const frontOf = (tree) => {
    const subject = { ...BLOCK, facades: [{ at: [6 / METRES_PER_LON, 0], facade: { width: 12, height: 9, tree } }] };
    const { triangles } = run(WINDOWS, { subject, cut: 'openings' });
    const front = triangles.filter(({ normal }) => normal[1] < -0.9);
    expect(front.reduce((sum, { area }) => sum + area, 0)).toBeCloseTo(108);
    expect(misWound(front)).toEqual([]);
    const corner = ({ points }) =>
      [0, 2].map((k) => +Math.min(points[k], points[3 + k], points[6 + k]).toFixed(2) + 0).join();
    return (colour) => [...new Set(front.filter((triangle) => triangle.colour === colour).map(corner))].sort();
  };

  it('is laid out from its ground row, symmetry and repetition', () => {
    const corners = frontOf({
      kind: 'groundRow',
      height: 4,
      ground: {
        kind: 'symmetry',
        side: { ...window, left: 1, sill: 1 },
        middle: { width: 2, tree: { kind: 'door', width: 1, height: 2 } },
      },
      upper: { kind: 'repetition', count: 2, tree: window },
    });
    expect([corners(BLUE), corners(GREEN)]).toEqual([['1,1', '10,1', '2.5,6', '8.5,6'], ['5.5,0']]);
  });

  it('is laid out from regular and irregular grids', () => {
    expect(frontOf({ kind: 'grid', rows: 1, columns: 3, cells: [window] })(BLUE)).toEqual(['1.5,4', '5.5,4', '9.5,4']);
    const wall = { kind: 'wall' };
    expect(frontOf({ kind: 'grid', rows: [1, 2], columns: [3, 1], cells: [window, wall, wall, window] })(BLUE)).toEqual(
      ['10,5.5', '4,1'],
    );
  });
});
