// The real series, and the baseline that the codec has to beat on them. The benchmark uses both too.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';

export interface RealSeries {
  name: string;
  times: Float64Array;
  values: Float64Array;
  range: number;
  /** The greatest share of the baseline's bytes that the codec may take. */
  bar: number;
}

function series(name: string, values: number[], interval: number, bar: number): RealSeries {
  const times = Float64Array.from(values, (_, i) => Date.UTC(2016, 0) + i * interval);
  return { name, times, values: Float64Array.from(values), range: Math.max(...values) - Math.min(...values), bar };
}

function readRows(path: string, separator: string | RegExp): string[][] {
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  return lines.map((line) => line.trim().split(separator));
}

/** CityLearn's hourly load, solar and temperature columns, and SURFRAD's irradiance by the minute. */
export function readRealSeries(folder: string): RealSeries[] {
  const hourly = readdirSync(join(folder, 'citylearn2022')).flatMap((file) => {
    const [names, ...rows] = readRows(join(folder, 'citylearn2022', file), ',');
    return names.flatMap((name, i) => {
      if (!/load|solar|outdoor.*temperature/.test(name)) return [];
      const values = rows.map((row) => Number(row[i]));
      return series(`${file.replace('.csv', '')} ${name}`, values, 3_600_000, 0.9);
    });
  });
  const rows = readRows(join(folder, 'surfrad-slv16001.dat'), /\s+/).slice(2);
  const byMinute = Object.entries({ global: 8, upwelling: 10, direct: 12, diffuse: 14 }).map(([name, i]) => {
    const values = rows.map((row) => Number(row[i]));
    return series(`1-minute ${name} irradiance`, values, 60_000, 1);
  });
  return [...hourly, ...byMinute];
}

/**
 * The bytes of quantise + delta + Brotli at its highest quality, with no header and no times: the least over grids from
 * zero and from the minimum, and over signed and zigzag bytes. Wider layouts only add zeros while deltas fit a byte.
 */
export function baselineBytes(values: Float64Array, tolerance: number): number {
  const sizes = [...new Set([0, Math.min(...values)])].flatMap((origin) => {
    const levels = values.map((value) => Math.round((value - origin) / (2 * tolerance)));
    const deltas = levels.map((level, i) => level - (levels[i - 1] ?? 0));
    if (deltas.some((delta) => Math.abs(delta) > 127)) throw new RangeError('A delta does not fit a byte.');
    const layouts = [Int8Array.from(deltas), Uint8Array.from(deltas, (delta) => (delta << 1) ^ (delta >> 31))];
    return layouts.map(
      (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 11 } }).length,
    );
  });
  return Math.min(...sizes);
}
