import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { breaksOf } from '../../../tiler/series/breaks.ts';
import { byTimes, encodeBundles, quantaFor } from '../../../tiler/series/bundles.ts';
import { Frames } from '../../../tiler/series/frames.ts';
import { held, stepsWithin } from '../../../tiler/series/hold.ts';
import { decodeSheet } from '../../../tiler/series/sheet.ts';
import { packSheet } from '../../../tiler/series/sheet-format.ts';
import { SEEDED } from '../../support/shapes.ts';

const STEP = 3;
const value = fc.oneof({ weight: 5, arbitrary: fc.double({ min: -1e6, max: 1e6, noNaN: true }) }, fc.constant(NaN));
const samples = fc
  .uniqueArray(fc.tuple(fc.nat(80), value), { selector: ([time]) => time, minLength: 1, maxLength: 20 })
  .map((pairs) => pairs.sort(([a], [b]) => a - b));

function reference(pairs, time) {
  const at = pairs.findLastIndex(([start]) => start <= time);
  if (at < 0) return NaN;
  const isBridged = pairs[at + 1]?.[0] - pairs[at][0] <= 4 * STEP;
  return isBridged || time < pairs[at][0] + STEP ? pairs[at][1] : NaN;
}

describe('a sheet', () => {
  it('gives what holds at each time of its window, within half the tolerance', () => {
    const property = fc.property(
      fc.array(samples, { maxLength: 4 }),
      fc.nat(70),
      fc.constantFrom(0, 1e-9, 0.3, 1e4),
      (buildings, start, tolerance) => {
        const quantum = quantaFor(tolerance, { least: -1e6, most: 1e6 }).mass;
        const columns = buildings.map((pairs, at) => {
          const [times, values] = [0, 1].map((i) => Float64Array.from(pairs, (pair) => pair[i]));
          return { at, ...stepsWithin(held({ times, values }, STEP), start, start + 20) };
        });
        const bundles = encodeBundles(byTimes(columns), quantum);
        const sheet = decodeSheet(packSheet({ count: columns.length, quantum, bundles }));
        for (let time = start; time < start + 20; time++) {
          for (const [at, shown] of sheet.valuesAt(time).entries()) {
            const given = reference(buildings[at], time);
            if (Number.isNaN(given) ? !Number.isNaN(shown) : !(Math.abs(shown - given) <= tolerance / 2)) return false;
          }
        }
        return true;
      },
    );
    fc.assert(property, SEEDED);
  });

  it('is refused if it is cut short or newer', () => {
    const sheet = packSheet({ count: 0, quantum: 1, bundles: [] });
    for (const length of [0, 3, sheet.length - 1]) expect(() => decodeSheet(sheet.slice(0, length))).toThrow(/damaged/);
    expect(() => decodeSheet(sheet.with(0, 2))).toThrow(/format version 2/);
  });
});

describe("a window's frames", () => {
  it('stay few where every clock ticks at other times', () => {
    const frames = new Frames();
    for (let i = 0; i < 500; i++)
      frames.add(
        Float64Array.from({ length: 10 }, (_, tick) => 1000 * tick + i),
        1,
      );
    const times = frames.times();
    expect([times.length, times[0], times.at(-1)]).toEqual([21, 0, 9499]);
  });
});

describe('breaks', () => {
  const of = (length, valueAt) => breaksOf(Float64Array.from({ length }, (_, i) => valueAt(i)));

  it('are round, and share out the values', () => {
    expect(of(701, (i) => i)).toEqual([100, 200, 300, 400, 500, 600]);
    expect(of(7001, (i) => Math.max(i - 6300, 0))).toEqual([100, 200, 300, 400, 500, 600]);
  });

  it('give each of a few values its own class', () => {
    expect(of(300, (i) => Math.floor(i / 100))).toEqual([1, 2]);
    expect(of(5, () => 4)).toEqual([]);
  });
});
