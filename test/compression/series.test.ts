import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeColumns, encodeColumns } from '../../compression/series/columns.ts';
import { decodeSeries, encodeSeries, METHODS, methodsOf } from '../../compression/series/series.ts';
import { anySeries, firstMiss, HOUR, meter, panel, sampled } from './series-support.ts';

describe('encodeSeries', () => {
  it.each([...METHODS, undefined])('keeps times and gaps, and every sample within the tolerance, by %s', (method) => {
    const property = fc.property(anySeries, fc.constantFrom('fast', 'best'), ({ tolerance, ...series }, effort) => {
      const decoded = decodeSeries(encodeSeries(series, { tolerance, effort, methods: method && [method] }));
      expect(decoded.times).toEqual(series.times);
      expect(decoded.dimensions).toBe(series.dimensions);
      expect(firstMiss(series, decoded.values, tolerance)).toBeUndefined();
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });

  it.each(METHODS)('really uses %s when told to, across gaps', (method) => {
    const series = meter(3000);
    series.values.fill(Number.NaN, 500, 700);
    const bytes = encodeSeries(series, { tolerance: 0.05, methods: [method] });
    expect(methodsOf(bytes)).toEqual([method]);
    expect(firstMiss(series, decodeSeries(bytes).values, 0.05)).toBeUndefined();
  });

  it.each([
    ['a smooth curve', sampled(2000, (i) => Math.sin(i / 200)), ['bezier', 'catmull-rom']],
    ['a meter', meter(2000), ['predictive', 'histograms']],
  ])('keeps the smallest method for %s', (_, series, winners) => {
    const sizes = METHODS.map((method) => encodeSeries(series, { tolerance: 0.01, methods: [method] }).length);
    const bytes = encodeSeries(series, { tolerance: 0.01 });
    expect(bytes.length).toBe(Math.min(...sizes));
    expect(winners).toContain(methodsOf(bytes)[0]);
  });

  it('keeps the stray readings and gaps of nights, wherever the series ends', () => {
    for (let length = 300; length < 324; length++) {
      const series = panel(length);
      const bytes = encodeSeries(series, { tolerance: 0.1, methods: ['predictive'], effort: 'fast' });
      expect(firstMiss(series, decodeSeries(bytes).values, 0.1)).toBeUndefined();
    }
  });

  it('stores a constant year in a few bytes, however large the constant', () => {
    for (const value of [0, 21.5, -1e300, Number.NaN]) {
      const year = sampled(8760, () => value);
      expect(encodeSeries(year, { tolerance: 0.01, effort: 'fast' }).length).toBeLessThan(40);
    }
  });

  it('finds the decimals of a series that must be exact', () => {
    const series = sampled(2000, (i) => Math.round(200 + 50 * Math.sin(i / 4)) / 10);
    const bytes = encodeSeries(series, { tolerance: 0 });
    expect(decodeSeries(bytes).values).toEqual(series.values);
    expect(bytes.length).toBeLessThan(1000);
  });

  it('pays nothing extra for values half-way between two levels', () => {
    const series = sampled(2000, (i) => (2005 + 10 * ((i * i) % 7)) / 100);
    expect(encodeSeries(series, { tolerance: 0.05 }).length).toBeLessThan(1000);
  });

  it.each([
    [{ times: [1, 1], values: [0, 0] }, 1, /time 1 is 1/],
    [{ times: [Number.NaN], values: [0] }, 1, /time 0 is NaN/],
    [{ times: [1, 2], values: [0, 0, 0] }, 1, /need 2 values, not 3/],
    [{ times: [], values: [], dimensions: 0 }, 1, /dimensions/],
    [{ times: [1], values: [0] }, -1, /tolerance.*-1/],
    [{ times: [1], values: [0] }, Number.NaN, /tolerance.*NaN/],
  ])('refuses %j at a tolerance of %d', (series, tolerance, message) => {
    expect(() => encodeSeries(series, { tolerance })).toThrow(message);
  });
});

describe('a window', () => {
  const series = meter(40_000);
  const bytes = encodeSeries(series, { tolerance: 0.05, effort: 'fast' });
  const whole = decodeSeries(bytes);

  it('equals that slice of the whole, also at the borders of blocks', () => {
    expect(methodsOf(bytes)).toHaveLength(3);
    const index = fc.oneof(fc.integer({ min: -9, max: 40_009 }), fc.constantFrom(0, 13_332, 13_333, 26_666, 39_999));
    const time = fc.tuple(index, fc.constantFrom(-1, 0, 1)).map(([i, off]) => series.times[0] + i * HOUR + off);
    const property = fc.property(time, time, (from, to) => {
      const window = decodeSeries(bytes, { from, to });
      for (const part of ['times', 'values'] as const) {
        const slice = whole[part].filter((_, i) => whole.times[i] >= from && whole.times[i] <= to);
        expect(Buffer.from(window[part].buffer).equals(Buffer.from(slice.buffer))).toBe(true);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 60 });
  });
});

describe('encodeColumns', () => {
  it('keeps each column within the tolerance, in any order of reading', () => {
    const property = fc.property(anySeries, ({ times, values, dimensions, tolerance }) => {
      const columns = Array.from({ length: dimensions }, (_, c) => values.filter((_, i) => i % dimensions === c));
      columns.splice(1, 0, new Float64Array(times.length).fill(Number.NaN));
      const decoded = decodeColumns(encodeColumns(times, columns, { tolerance }));
      expect(decoded.times).toEqual(times);
      expect(decoded.count).toBe(columns.length);
      for (let i = columns.length - 1; i >= 0; i--) {
        expect(firstMiss({ values: columns[i] }, decoded.column(i), tolerance)).toBeUndefined();
      }
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });

  it('keeps the bound where unlike columns follow each other', () => {
    const { times, values } = meter(168);
    const kinds = [values, values.map(() => 3), values.map((value) => value * 1000), values.map((_, i) => i * i)];
    const columns = Array.from({ length: 60 }, (_, i) => kinds[(i % 7) % kinds.length]);
    const { column } = decodeColumns(encodeColumns(times, columns, { tolerance: 0.02 }));
    expect(columns.flatMap((values, i) => firstMiss({ values }, column(i), 0.02) ?? [])).toEqual([]);
  });

  it('spends almost nothing on columns without samples', () => {
    const { times, values } = sampled(168, () => Number.NaN);
    expect(encodeColumns(times, new Array(5000).fill(values), { tolerance: 1 }).length).toBeLessThan(50);
  });

  it('refuses a column of another length, and one that is not there', () => {
    const { times, values } = meter(10);
    expect(() => encodeColumns(times, [values, values.slice(1)], { tolerance: 1 })).toThrow(/Column 1 has 9 values/);
    expect(() => decodeColumns(encodeColumns(times, [], { tolerance: 1 })).column(0)).toThrow(/no column 0/);
  });
});
