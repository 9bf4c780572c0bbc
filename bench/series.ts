// The series codec: bytes against quantise + delta + Brotli, speed, the winning methods, and rate against distortion.
// It times the compiled code, so build first.
import { readFileSync } from 'node:fs';
import type * as Columns from '../compression/series/columns.ts';
import type * as Series from '../compression/series/series.ts';
import { baselineBytes, readRealSeries } from '../test/compression/series-data.ts';
import { dataPath } from './data.ts';

const compiled = <Module>(name: string): Promise<Module> => import(`#dist/compression/series/${name}.js`);
const { decodeColumns, encodeColumns } = await compiled<typeof Columns>('columns');
const { decodeSeries, encodeSeries, METHODS, methodsOf } = await compiled<typeof Series>('series');

const SPLINES = ['catmull-rom', 'bezier'] as const;
const CLIP = { path: 'video/foreman_akiyo_cif_21f.yuv', width: 352, height: 288 };
const WEEK = 168;

const round = (value: number, digits = 2): number => Number(value.toFixed(digits));
const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

function print(title: string, table: object): void {
  console.log(`\n${title}`);
  console.table(table);
}

/** In microseconds, so that samples divided by it are millions a second. */
function medianTime(runs: number, work: () => unknown): number {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) * 1000;
  });
  return times.sort((a, b) => a - b)[runs >> 1];
}

function squaredError(original: Float64Array, decoded: Float64Array, tolerance: number): number {
  return original.reduce((total, value, i) => {
    const error = Math.abs(value - decoded[i]);
    if (!(error <= tolerance)) throw new Error(`An error of ${error} exceeds the tolerance of ${tolerance}.`);
    return total + error * error;
  }, 0);
}

const psnr = (peak: number, meanSquare: number): number => round(10 * Math.log10((peak * peak) / meanSquare), 1);

const real = readRealSeries(dataPath('timeseries'));

for (const percent of [1, 5]) {
  const encoded = real.map((series) => encodeSeries(series, { tolerance: (series.range * percent) / 100 }));
  const times = encoded.map((bytes) => medianTime(51, () => decodeSeries(bytes)));
  const rows = real.map(({ name, values, range, bar }, i) => {
    const tolerance = (range * percent) / 100;
    squaredError(values, decodeSeries(encoded[i]).values, tolerance);
    const [bytes, baseline] = [encoded[i].length, baselineBytes(values, tolerance)];
    const met = bytes <= bar * baseline;
    return [
      name,
      { bytes, baseline, ratio: round(bytes / baseline, 3), met, 'M/s': round(values.length / times[i], 1) },
    ];
  });
  print(`At ${percent} % of the range`, Object.fromEntries(rows));
  const samples = sum(real.map(({ values }) => values.length));
  console.log(`Decoding them all: ${round(samples / sum(times), 1)} million samples a second`);
  const start = process.cpuUsage();
  for (let run = 0; run < 50; run++) for (const bytes of encoded) decodeSeries(bytes);
  const { user, system } = process.cpuUsage(start);
  console.log(`By CPU time: ${round((50 * samples) / (user + system), 1)} million samples a second`);
  const winners = encoded.flatMap(methodsOf);
  const shares = METHODS.map((method) => (100 * winners.filter((winner) => winner === method).length) / winners.length);
  console.log(`Blocks won: ${METHODS.map((method, i) => `${method} ${round(shares[i], 0)} %`).join(', ')}`);
}

const loads = real.filter(({ name }) => name.includes('load'));
const weeks = loads.flatMap(({ values }) =>
  Array.from({ length: 52 }, (_, week) => values.subarray(week * WEEK, (week + 1) * WEEK)),
);
const encodeWeeks = (): Uint8Array => encodeColumns(loads[0].times.subarray(0, WEEK), weeks, { tolerance: 0.05 });
const sheet = encodeWeeks();
const { column } = decodeColumns(sheet);
print('The loads as columns of a week, to 0.05 kWh', {
  'bits a sample': round((8 * sheet.length) / (weeks.length * WEEK)),
  'encoding, M/s': round((weeks.length * WEEK) / medianTime(11, encodeWeeks), 1),
  'decoding, M/s': round((weeks.length * WEEK) / medianTime(21, () => weeks.map((_, i) => column(i))), 1),
});

for (const series of real.filter(({ name }) => /global|_1 .*load|temperature$/.test(name))) {
  const rows = [0.5, 1, 2, 5, 10].map((percent) => {
    const tolerance = (series.range * percent) / 100;
    const cells = SPLINES.flatMap((method) => {
      const bytes = encodeSeries(series, { tolerance, methods: [method] });
      const meanSquare = squaredError(series.values, decodeSeries(bytes).values, tolerance) / series.values.length;
      return [
        [`${method} bits`, round((8 * bytes.length) / series.values.length)],
        [`${method} dB`, psnr(series.range, meanSquare)],
      ];
    });
    return [`${percent} %`, Object.fromEntries(cells)];
  });
  print(`Rate against distortion: ${series.name}`, Object.fromEntries(rows));
}

// Each pixel's luminance is a series over the frames. A frame of I420 is its luminance, and half as much colour.
const clip = readFileSync(dataPath(CLIP.path));
const area = CLIP.width * CLIP.height;
const frames = Float64Array.from({ length: clip.length / (1.5 * area) }, (_, frame) => frame);
const pixels = Array.from({ length: area }, (_, pixel) => frames.map((frame) => clip[frame * 1.5 * area + pixel]));
const clipRows = [2, 5, 10, 20, 40].map((tolerance) => {
  const cells = SPLINES.flatMap((method) => {
    const bytes = encodeColumns(frames, pixels, { tolerance, methods: [method] });
    const decoded = decodeColumns(bytes);
    const squares = sum(pixels.map((pixel, i) => squaredError(pixel, decoded.column(i), tolerance)));
    return [
      [`${method} bits`, round((8 * bytes.length) / (area * frames.length))],
      [`${method} dB`, psnr(255, squares / (area * frames.length))],
    ];
  });
  return [`within ${tolerance}`, Object.fromEntries(cells)];
});
print('Rate against distortion: the luminance of every pixel of the clip', Object.fromEntries(clipRows));
