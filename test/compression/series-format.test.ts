import crc32 from 'crc-32';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeColumns, encodeColumns } from '../../compression/series/columns.ts';
import { seal } from '../../compression/series/container.ts';
import { writeCount } from '../../compression/series/numbers.ts';
import { RangeEncoder } from '../../compression/series/range-coder.ts';
import { DamagedSeriesError, decodeSeries, encodeSeries, METHODS, methodsOf } from '../../compression/series/series.ts';
import { firstMiss, meter, panel } from './series-support.ts';

const series = meter(60);
series.values.fill(Number.NaN, 20, 23);
const encodings = METHODS.map((method) => encodeSeries(series, { tolerance: 0.1, methods: [method] }));
const columns = encodeColumns(series.times, [series.values, series.values.toReversed()], { tolerance: 0.1 });

function decodeEveryColumn(bytes: Uint8Array) {
  const { count, column } = decodeColumns(bytes);
  for (let i = 0; i < Math.min(count, 3); i++) column(i);
}
const cases = [
  ...encodings.map((bytes) => ({ bytes, decode: decodeSeries })),
  { bytes: encodeSeries(panel(120), { tolerance: 0.1, methods: ['predictive'] }), decode: decodeSeries },
  { bytes: columns, decode: decodeEveryColumn },
];

/** Makes the checksum fit the bytes again. */
function resealed(bytes: Uint8Array) {
  new DataView(bytes.buffer).setInt32(bytes.length - 4, crc32.buf(bytes.subarray(0, -4)), true);
  return bytes;
}

// Stored cities hold such bytes. A change to a model that fails here needs a new version.
it.each([
  ['predictive', 'oQMa6ConkIRsUnSmijxT2U948m8IJjQ+aWwK7Y68LAu2CMI='],
  ['histograms', 'oQMa6ConkIRsUuu6mxYa4RXGL3/jvBKHcSSjIGOsLQ=='],
  ['catmull-rom', 'oQMa6ConkIRsU1DqQUFZSNRjCGuizspetumEz3Ys62auaLMnLcMX/8vy'],
  ['bezier', 'oQMa6ConkIRsU7VVyF5+ThikBmQ7qBqvmybBAXbqoOe4bykMHrfR3RQU4ym6'],
  ['spline-residuals', 'oQMa6ConkIRsVBlGS4hhOBLdXf7lifXn53eDCeasJb9cV51iUICbEzhL8+qB'],
])('still reads what version 1 wrote by %s', (method, text) => {
  const bytes = new Uint8Array(Buffer.from(text, 'base64'));
  const { values } = meter(60);
  expect(methodsOf(bytes)).toEqual([method]);
  const errors = decodeSeries(bytes).values.map((value, i) => Math.abs(value - values[i]));
  expect(errors).toHaveLength(60);
  expect(Math.max(...errors)).toBeLessThanOrEqual(0.1);
});

describe('damaged bytes', () => {
  it('are refused when cut anywhere, or when any byte has changed', () => {
    for (const { bytes, decode } of cases) {
      for (let i = 0; i < bytes.length; i++) {
        expect(() => decode(bytes.slice(0, i))).toThrow(DamagedSeriesError);
        expect(() => decode(bytes.with(i, bytes[i] ^ (1 << (i % 8))))).toThrow(DamagedSeriesError);
      }
    }
  });

  it('cause no other error, even under a checksum that fits', () => {
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
    let refused = 0;
    const property = fc.property(fc.constantFrom(...cases), changes, ({ bytes, decode }, changes) => {
      const changed = bytes.slice();
      for (const [at, value] of changes) changed[at % bytes.length] = value;
      try {
        decode(resealed(changed));
      } catch (error) {
        expect(error).toBeInstanceOf(DamagedSeriesError);
        refused++;
      }
    });
    fc.assert(property, { seed: 7, numRuns: 2000 });
    expect(refused).toBeGreaterThan(200);
  });

  it.each([
    [2 ** 26, /more samples than it can hold/],
    [2 ** 40, /too large/],
  ])('cannot claim memory for %d samples', (samples, message) => {
    const header = new RangeEncoder();
    writeCount(header, 0);
    writeCount(header, samples);
    expect(() => decodeSeries(seal('series', header, [Uint8Array.of(1)]))).toThrow(message);
  });

  it('do not matter to a window in another block', () => {
    const long = meter(20_000);
    const bytes = encodeSeries(long, { tolerance: 0.1, effort: 'fast' });
    const firstBlock = 2 + bytes[1];
    const damaged = resealed(bytes.with(firstBlock, 255));
    const window = { from: long.times[15_000] };
    expect(() => decodeSeries(damaged)).toThrow(DamagedSeriesError);
    expect(decodeSeries(damaged, window)).toEqual(decodeSeries(bytes, window));
  });
});

describe('the format', () => {
  it('tells a newer version and another kind from damage', () => {
    expect(() => decodeSeries(encodings[0].with(0, 0xa2))).toThrow(/version 2.*update Cityloom/);
    expect(() => decodeSeries(columns)).toThrow(/tag of encoded series/);
  });

  it('decodes from the middle of a buffer', () => {
    expect(decodeSeries(Uint8Array.of(9, ...encodings[0], 9).subarray(1, -1))).toEqual(decodeSeries(encodings[0]));
  });

  // Stored cities hold such bytes. If a change to a model fails this, it needs a new version.
  it.each([
    ['predictive', 'oQMa6ConkIRsVGYB9fvRVonoJEwb7dvm+xL8OFmdgNgUcnOo'],
    ['histograms', 'oQMa6ConkIRsVGYCBNftPyCmkCO521qoySyL55Q1k748'],
    ['catmull-rom', 'oQMa6ConkIRsVGYCEXEVe+ClISuI7WDcFycJwIP/wXQp0YnuPN4RDOFuJg=='],
    ['bezier', 'oQMa6ConkIRsVGYCHgTszXzO6VMxSFJjInYzrZoxmEsCQry1+KIJnnSXqak='],
    ['spline-residuals', 'oQMa6ConkIRsVGYCKoJXKoxX8OX/BmYdngGYMp/XrzeG7baLa/OvXjSHuMGjIw=='],
  ])('still reads version 1 of %s', (method, base64) => {
    const bytes = Buffer.from(base64, 'base64');
    expect(methodsOf(bytes)).toEqual([method]);
    expect(firstMiss(series, decodeSeries(bytes).values, 0.1)).toBeUndefined();
  });

  it('still reads the runs of zeros of version 1', () => {
    const bytes = Buffer.from('oQQb5ANSJ5CEbFRokTfGwLSKSmydjtI7c7U68pZOHQPoNb5M9PFvw0A=', 'base64');
    expect(firstMiss(panel(120), decodeSeries(bytes).values, 0.1)).toBeUndefined();
  });
});
