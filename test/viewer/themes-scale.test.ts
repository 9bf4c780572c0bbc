import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toLinear } from '../../tiler/model/colour.ts';
import { parseFilter } from '../../tiler/query/filters.ts';
import { roundBreaks } from '../../viewer/themes/breaks.ts';
import { faultOf, whereOf } from '../../viewer/themes/conditions.ts';
import { rampOf } from '../../viewer/themes/palette.ts';
import { scaleFor } from '../../viewer/themes/scale.ts';

const labels = (scale) => scale.swatches.map(({ label }) => label);
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

it('leaves no class empty, whatever the numbers', () => {
  const number = fc.oneof(fc.integer({ min: -5, max: 30 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const property = fc.property(fc.array(number, { minLength: 1, maxLength: 60 }), (numbers) => {
    const edges = [-Infinity, ...roundBreaks(Float64Array.from(numbers).sort()), Infinity];
    expect(edges.length).toBeLessThanOrEqual(8);
    for (const [i, to] of edges.slice(1).entries()) expect(numbers.some((n) => n >= edges[i] && n < to)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it('breaks years at round ones, also where they are text, and takes the mean of a block', () => {
  const years = upTo(170).map((i) => 1853 + i);
  const scale = scaleFor([...years.map(String), 'unknown', null]);
  expect(labels(scale)).toEqual(labels(scaleFor(years)));
  expect(labels(scale).join()).toMatch(/^under 1\d\d0,(\d{3}[05] to \d{3}[05],){5}20\d[05] and over$/);
  expect(scale.swatchOf(['1860', null, '2020'])).toBe(scale.swatchOf([1940]));
  expect([['unknown'], [null, ' '], []].map((values) => scale.swatchOf(values).label)).toEqual([
    'other',
    'no value',
    'no value',
  ]);
});

it('gives a few numbers a class each, and keeps codes as they are written', () => {
  expect(labels(scaleFor([10, '2', 2, '2.0', 1n]))).toEqual(['1', '2', '10']);
  expect(labels(scaleFor(['0363', '0599', '0599']))).toEqual(['0599', '0363']);
});

it('keeps the most common texts, and gives a block its most common class', () => {
  const scale = scaleFor(upTo(9).flatMap((i) => Array(i + 1).fill(`use ${i}`)));
  expect(labels(scale)).toEqual(upTo(7).map((i) => `use ${8 - i}`));
  expect(scale.swatchOf(['use 8', 'use 3', 'use 3', null, null, null]).label).toBe('use 3');
  expect(scale.swatchOf(['use 8', 'use 0', 'use 1']).label).toBe('other');
});

it.each([2, 5, 7])('darkens at each of %i steps', (count) => {
  const luminances = rampOf(count)
    .map(toLinear)
    .map(([r, g, b]) => 0.2126 * r + 0.7152 * g + 0.0722 * b);
  for (const [i, next] of luminances.slice(1).entries()) expect(next).toBeLessThan(luminances[i] * 0.8);
});

it('writes conditions as the API reads them, or names the fault', () => {
  expect(parseFilter(whereOf(['wow!', '=', '=1']))?.accepts('=1')).toBe(true);
  expect(faultOf(['wow!', '=', '=1'], false)).toBeUndefined();
  expect(faultOf(['a<b', '=', '1'], false)).toMatch(/cannot spell/);
  expect(faultOf(['height', '>', '12,5'], true)).toMatch(/plain number/);
});
