import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildPatterns, patternIndex } from '../../viewer/refinement/patterns.ts';
import { SEEDED } from '../support/shapes.ts';

const MAX_DEPTH = 5;
const { corners, table } = buildPatterns(MAX_DEPTH);
const depth = fc.integer({ min: 0, max: MAX_DEPTH });
const depths = fc.tuple(depth, depth, depth);

function subtrianglesOf(chosen) {
  const [first, count] = table.subarray(2 * patternIndex(chosen, MAX_DEPTH));
  return Array.from({ length: count }, (_, i) =>
    [0, 2, 4].map((k) => [...corners.subarray(6 * (first + i) + k, 6 * (first + i) + k + 2)]),
  );
}

describe('a refinement pattern', () => {
  it('fills the triangle, with every piece wound as the whole is', () => {
    fc.assert(
      fc.property(depths, (chosen) => {
        const areas = subtrianglesOf(chosen).map(
          ([a, b, c]) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]),
        );
        expect(Math.min(...areas)).toBeGreaterThan(0);
        expect(areas.reduce((sum, area) => sum + area)).toBe(1);
      }),
      SEEDED,
    );
  });

  it('has no open edges but the even cuts of its three sides', () => {
    const whole = [
      [1, 0],
      [0, 1],
      [0, 0],
    ];
    fc.assert(
      fc.property(depths, (chosen) => {
        const open = new Set();
        for (const points of subtrianglesOf(chosen)) {
          for (const [k, from] of points.entries()) {
            const to = points[(k + 1) % 3];
            if (!open.delete(`${to} ${from}`)) open.add(`${from} ${to}`);
          }
        }
        const cuts = chosen.flatMap((halvings, side) => {
          const pieces = 2 ** halvings;
          const at = (i) => whole[side].map((start, k) => start + ((whole[(side + 1) % 3][k] - start) * i) / pieces);
          return Array.from({ length: pieces }, (_, i) => `${at(i)} ${at(i + 1)}`);
        });
        expect([...open].sort()).toEqual(cuts.sort());
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });

  it('grows with each depth, whichever edge has it, so that sorted depths bound its size', () => {
    const sizeOf = (chosen) => table[2 * patternIndex(chosen, MAX_DEPTH) + 1];
    expect([sizeOf([0, 0, 0]), sizeOf([3, 3, 3])]).toEqual([1, 64]);
    fc.assert(
      fc.property(depths, ([a, b, c]) => {
        expect([sizeOf([b, c, a]), sizeOf([b, a, c])]).toEqual([sizeOf([a, b, c]), sizeOf([a, b, c])]);
        if (a) expect(sizeOf([a - 1, b, c])).toBeLessThan(sizeOf([a, b, c]));
      }),
      SEEDED,
    );
  });
});
