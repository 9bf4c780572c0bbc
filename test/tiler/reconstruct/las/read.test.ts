import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Las } from 'copc';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CityloomError } from '../../../../tiler/model/errors.ts';
import { fileInput } from '../../../../tiler/read/input/file.ts';
import { walk } from '../../../../tiler/read/input/walk.ts';
import { readLas, readLasHeader } from '../../../../tiler/reconstruct/points/las/read.ts';
import { statedSystemOf } from '../../../../tiler/reconstruct/points/las/system.ts';
import { suiteFolder } from '../../../support/folders.ts';
import { dataPath, describeWithData } from '../../../support/real-data.ts';
import { type LasLayout, type LasPoint, writeLas } from './write.ts';
import { writeLaz } from './write-laz.ts';

const folder = suiteFolder();
const POINTS: LasPoint[] = [
  { x: 85000.123, y: 447000.5, z: -1.25, kind: 2 },
  { x: 85010, y: 447020.001, z: 12, kind: 6, echo: [2, 2] },
  { x: 85005, y: 447010, z: 17.5, kind: 5, echo: [1, 3] },
];

async function inputOf(bytes: Uint8Array) {
  writeFileSync(join(folder, 'cloud.las'), bytes);
  return fileInput((await walk(join(folder, 'cloud.las')))[0]);
}

async function read(bytes: Uint8Array) {
  const batches = [];
  for await (const batch of readLas(await inputOf(bytes))) batches.push(batch);
  const [positions, classes, pierced] = ['positions', 'classes', 'pierced'].map((name) =>
    [].concat(...batches.map((batch) => Array.from(batch[name]))),
  );
  return { positions, classes, pierced };
}

async function readWithCopc(file: Buffer) {
  // It wants as many bytes as the longest header has.
  const header = Las.Header.parse(Buffer.concat([file, Buffer.alloc(375)]));
  const { pointDataOffset: start, pointCount, pointDataRecordLength } = header;
  const records =
    file[104] & 0x80
      ? await Las.PointData.decompressFile(file)
      : file.subarray(start, start + pointCount * pointDataRecordLength);
  const view = Las.View.create(records, header);
  const [x, y, z, kind, number, of] = ['X', 'Y', 'Z', 'Classification', 'ReturnNumber', 'NumberOfReturns'].map(
    view.getter,
  );
  const all = Array.from({ length: pointCount }, (_, i) => i);
  return {
    positions: all.flatMap((i) => [x(i), y(i), z(i)]),
    classes: all.map((i) => kind(i)),
    pierced: all.map((i) => Number(number(i) < of(i))),
  };
}

function changed(bytes: Buffer, change: (copy: Buffer) => unknown) {
  const copy = Buffer.from(bytes);
  change(copy);
  return copy;
}

describe('LAS', () => {
  it.each([0, 1, 2, 3, 6, 7, 8])('reads point format %i as copc does', async (format) => {
    const file = writeLas(POINTS, { format, minor: format < 6 ? 2 : 4 });
    expect(await read(file)).toEqual(await readWithCopc(file));
  });

  it.each([
    [0, 1],
    [1, 0],
    [3, 4],
    [3, 5],
    [4, 1],
    [4, 9],
    [4, 10],
  ])('reads 1.%i with format %i and extra bytes, without withheld points', async (minor, format) => {
    const file = writeLas([{ ...POINTS[0], isWithheld: true }, ...POINTS], { minor, format, extraBytes: 3 });
    expect(await read(file)).toEqual({
      positions: POINTS.flatMap(({ x, y, z }) => [x, y, z].map((value) => expect.closeTo(value, 6))),
      classes: [2, 6, 5],
      pierced: [0, 0, 1],
    });
  });

  it('reads a gzipped file', async () => {
    expect(await read(gzipSync(writeLas(POINTS)))).toEqual(await read(writeLas(POINTS)));
  });

  const file = writeLas(POINTS, { keys: { 3072: 28992 } });
  it.each([
    ['nothing', Buffer.alloc(0), /is empty/],
    ['another format', Buffer.from('ply\n'), /is no LAS or LAZ/],
    ['half a header', file.subarray(0, 100), /cut off at byte 100, in the header/],
    ['half a point', file.subarray(0, -5), /cut off .* point 3 of 3/],
    ['a future version', changed(file, (copy) => copy.set([2, 0], 24)), /LAS 2\.0 is not supported/],
    ['an unknown format', changed(file, (copy) => copy.set([11], 104)), /no point format 11/],
    ['a scale of zero', changed(file, (copy) => copy.writeDoubleLE(0, 131)), /scale/],
    [
      'compression that is not described',
      changed(file, (copy) => copy.set([0x80], 104)),
      /how the points are compressed/,
    ],
  ])('refuses %s', async (_, bytes, message) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });

  it('meets any damage to a header with points or a clear error', async () => {
    const whole = writeLas(POINTS, { minor: 4, format: 6, keys: { 3072: 28992 }, wkt: 'X[]' });
    const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 20 });
    const survives = fc.asyncProperty(damage, async (bytes) => {
      const broken = changed(whole, (copy) => bytes.map(([at, value]) => copy.set([value], at)));
      await read(broken).catch((error) => expect(error).toBeInstanceOf(CityloomError));
    });
    await fc.assert(survives, { seed: 1, numRuns: 150 });
  });
});

describe('generated LAZ', () => {
  const points = Array.from({ length: 45 }, (_, i) => ({ ...POINTS[i % 3], z: i }));

  it.each([
    [0, false],
    [0, true],
    [6, false],
    [6, true],
  ])('reads format %i, with chunks of variable size %s, as copc does', async (format, isVariable) => {
    const file = writeLaz(points, format, isVariable);
    expect(await read(file)).toEqual(await readWithCopc(file));
    expect((await read(file)).classes).toHaveLength(points.length);
  });

  it('finds chunks of any length', async () => {
    const padded = writeLaz(points, 6, true, (i) => (i * i * 37) % 2 ** (i % 14));
    expect(await read(padded)).toEqual(await read(writeLas(points)));
  });

  it('refuses a file that is cut anywhere', async () => {
    const file = writeLaz(points, 6, true);
    for (const length of [300, 400, 480, 2000, file.length - 12]) {
      await expect(read(file.subarray(0, length))).rejects.toThrow(/cut off|damaged/);
    }
  });
});

describe("a cloud's coordinate system", () => {
  const systemOf = async (layout: LasLayout) =>
    statedSystemOf(await readLasHeader(await inputOf(writeLas(POINTS, layout))));
  const wkt = 'COMPD_CS["NY",PROJCS["Long Island",AUTHORITY["EPSG","2263"]],VERT_CS["NAVD88",UNIT["metre",1]]]';

  it.each([
    ['keys', { keys: { 1024: 1, 3072: 28992 } }, '28992', 1, 1],
    ['keys in feet', { keys: { 3072: 2263 } }, '2263', 1200 / 3937, 1],
    ['keys with heights in metres', { keys: { 3072: 2263, 4099: 9001 } }, '2263', 1, 1],
    ['a metric code with a unit of feet', { keys: { 3072: 26918, 3076: 9002 } }, '26918', 0.3048, 0.3048],
    ['WKT before the points', { wkt }, '2263', 1, 1],
    ['WKT after the points', { wkt, minor: 4 }, '2263', 1, 1],
  ])('comes from %s', async (_, layout, horizontal, heightUnit, scale) => {
    expect(await systemOf(layout)).toMatchObject({
      crs: { horizontal, heightUnit: expect.closeTo(heightUnit, 8) },
      scale,
    });
  });

  it('is absent where the keys name none', async () => {
    expect(await systemOf({})).toBeUndefined();
    expect(await systemOf({ keys: { 1024: 1, 3072: 32767, 3076: 9001 } })).toBeUndefined();
  });
});

describeWithData('LAZ', () => {
  const file = readFileSync(dataPath('lidar/delft/ahn3_cropped_2.laz'));
  const start = file.readUInt32LE(96);

  it("unpacks chunk by chunk to what copc unpacks at once, and leaves the process's error events alone", async () => {
    const listeners = process.listeners('uncaughtException');
    const own = await read(file);
    expect(process.listeners('uncaughtException')).toEqual(listeners);
    for (const [name, values] of Object.entries(await readWithCopc(file))) {
      expect([own[name].length, values.findIndex((value, i) => value !== own[name][i])]).toEqual([values.length, -1]);
    }
  });

  it.each([
    ['a cut', file.subarray(0, 500_000), /cut off at byte 500000/],
    ['a cut in the chunk table', file.subarray(0, -10), /chunk table is damaged/],
    ['a table that was never written', changed(file, (copy) => copy.fill(0, start, start + 8)), /never written/],
    ['noise in a chunk', changed(file, (copy) => copy.fill('noise', 2000, 3000)), /is damaged/],
    ['more points than the chunks hold', changed(file, (copy) => copy.writeUInt32LE(900_000, 107)), /does not match/],
  ])('refuses %s', async (_, bytes, message) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });
});
