import { expect, it } from 'vitest';
import { decodeSeries, encodeSeries } from '../../compression/series/series.ts';
import { dataPath, describeWithData } from '../support/real-data.ts';
import { baselineBytes, readRealSeries } from './series-data.ts';

describeWithData('real series, against quantise + delta + Brotli', () => {
  // The forecast columns repeat the measured ones some hours earlier; the benchmark covers them too.
  const measured = readRealSeries(dataPath('timeseries')).filter(({ name }) => !name.includes('predicted'));

  it.each(measured)('$name takes at most $bar of the bytes at 1 % and 5 % of its range', (series) => {
    for (const tolerance of [0.01 * series.range, 0.05 * series.range]) {
      const bytes = encodeSeries(series, { tolerance });
      const { values } = decodeSeries(bytes);
      expect(series.values.findIndex((value, i) => !(Math.abs(value - values[i]) <= tolerance))).toBe(-1);
      expect(bytes.length / baselineBytes(series.values, tolerance)).toBeLessThanOrEqual(series.bar);
    }
  });
});
