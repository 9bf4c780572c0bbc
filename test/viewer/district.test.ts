import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { csvLine } from '../../viewer/district/csv.ts';
import { Tally } from '../../viewer/district/totals.ts';

describe('a line of CSV', () => {
  it.each([
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['＋1', "'＋1"],
    ['a;=b', `"a;'=b"`],
    ['a\n-b', `"a\n'-b"`],
    ['say "hi", 1-2', '"say ""hi"", 1-2"'],
    [-1.5, '-1.5'],
    [9007199254740993n, '9007199254740993'],
    [null, ''],
    [{ a: [1] }, '"{""a"":[1]}"'],
  ])('writes %s as %s', (value, cell) => {
    expect(csvLine([value, 1])).toBe(`${cell},1\r\n`);
  });
});

describe("a district's totals", () => {
  const SQUARE = [0, 0, 0.001, 0, 0.001, 0.001, 0, 0.001];

  it('put every building into the one bin that holds its height', () => {
    const property = fc.property(
      fc.array(fc.integer({ min: 0, max: 200_000 }), { minLength: 1, size: 'large' }),
      (cm) => {
        const heights = cm.map((value) => value / 100);
        const tally = new Tally(SQUARE);
        tally.add(heights.map((height) => ({ height })));
        const { histogram } = tally.totals();
        const counts = histogram.map(
          ({ from, below = Infinity }) => heights.filter((h) => h >= from && h < below).length,
        );
        expect(histogram.map(({ buildings }) => buildings)).toEqual(counts);
        expect(counts.reduce((sum, count) => sum + count)).toBe(heights.length);
        expect(histogram.length).toBeLessThanOrEqual(12);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('give both halves of an outline that crosses itself', () => {
    const bowTie = [0, 0, 0.001, 0.001, 0.001, 0, 0, 0.001];
    expect(new Tally(SQUARE).totals().area).toBeCloseTo(111.3195 * 110.5743, 0);
    expect(new Tally(bowTie).totals().area).toBeCloseTo((111.3195 * 110.5743) / 2, 0);
  });
});
