import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../tiler/generate/random.ts';
import { dot, normalize, pointAt } from '../../../tiler/geometry/vector.ts';
import { CityloomError } from '../../../tiler/model/errors.ts';
import { KdTree } from '../../../tiler/reconstruct/points/kd-tree.ts';
import { estimateNormals } from '../../../tiler/reconstruct/points/normals.ts';
import { parsePly } from '../../../tiler/reconstruct/points/ply/read.ts';
import { findScans, readScan } from '../../../tiler/reconstruct/points/read.ts';
import { thinCloud } from '../../../tiler/reconstruct/points/sample.ts';
import { temporaryFolder } from '../../support/folders.ts';

const header = (format) => `ply
format ${format} 1.0
comment a square
element vertex 4
property float x
property float y
property double z
property uchar red
property uchar green
property uchar blue
element face 1
property list uchar int vertex_indices
end_header
`;
const CORNERS = [0, 0, 0.5, 2, 0, 0.5, 2, 1, 0.5, 0, 1, 0.5];
const ASCII = `${header('ascii')}0 0 0.5 255 0 0\n2 0 0.5 255 0 1\n2 1 0.5 255 0 2\n0 1 0.5 255 0 3\n4 0 1 2 3\n`;

function binary(isLittleEndian) {
  const view = new DataView(new ArrayBuffer(4 * 19 + 17));
  view.setUint8(76, 4);
  for (let i = 0; i < 4; i++) {
    view.setFloat32(19 * i, CORNERS[3 * i], isLittleEndian);
    view.setFloat32(19 * i + 4, CORNERS[3 * i + 1], isLittleEndian);
    view.setFloat64(19 * i + 8, 0.5, isLittleEndian);
    view.setUint8(19 * i + 16, 255);
    view.setUint8(19 * i + 18, i);
    view.setInt32(77 + 4 * i, i, isLittleEndian);
  }
  const format = `binary_${isLittleEndian ? 'little' : 'big'}_endian`;
  return Buffer.concat([Buffer.from(header(format)), Buffer.from(view.buffer)]);
}

async function read(content) {
  const path = join(temporaryFolder(), 'scan');
  writeFileSync(path, content);
  const [input] = await findScans([path], expect.fail);
  return readScan(input, expect.fail);
}

describe('reading scans', () => {
  it.each([
    ['ASCII', ASCII],
    ['little-endian', binary(true)],
    ['big-endian', binary(false)],
    ['gzipped', gzipSync(binary(true))],
    ['UTF-16 from Windows', Buffer.from(`\ufeff${ASCII.replaceAll('\n', '\r\n\r\n')}`, 'utf16le')],
    ['in capitals, with decimal commas', ASCII.replaceAll('0.5', '0,5').toUpperCase()],
  ])('reads a PLY that is %s', async (_, content) => {
    const { positions, colours, triangles } = await read(content);
    expect([...positions]).toEqual(CORNERS);
    expect(colours).toEqual([0xff0000, 0xff0001, 0xff0002, 0xff0003]);
    expect([triangles.length, new Set(triangles).size]).toEqual([6, 4]);
  });

  it('reads an OBJ of points with normals', async () => {
    const { positions, normals } = await read('v 1 2 3\nvn 0 0 2\nv 4 5 6\nvn 0 -1 0\n');
    expect([[...positions], [...normals]]).toEqual([
      [1, 2, 3, 4, 5, 6],
      [0, 0, 1, 0, -1, 0],
    ]);
  });

  it('leaves out the pixels in which a depth camera saw nothing', async () => {
    const cloud = ASCII.replace('face 1', 'face 0').replace('4 0 1 2 3\n', '').replace('0 0 0.5', 'nan nan nan');
    expect([...(await read(cloud)).positions]).toEqual(CORNERS.slice(3));
  });

  it.each([
    [ASCII.replace('2 0 0.5 255', '2 0 255'), /line 15: the line has fewer values/],
    [ASCII.replace('2 0 0.5', '2 0 0 0.5'), /line 15: the line has more values/],
    [ASCII.replace('2 0 0.5', '2 x 0.5'), /line 15: "x" is not a number/],
    [ASCII.replace('1 2 3\n', '1 2 4\n'), /line 18: the face uses vertex 4, but there are 4/],
    [ASCII.replace('face 1', 'face 0'), /line 18: there is more data/],
    [ASCII.replace('vertex 4', 'vertex 4000000000'), /promises more data/],
    [ASCII.replace('ascii 1.0', 'ascii 2.0'), /line 2: .* no valid PLY format/],
    [binary(true).subarray(0, -1), /byte \d+: the data ends before/],
    ['', /has no points/],
  ])('names the fault of damaged file %#', (content, message) => expect(read(content)).rejects.toThrow(message));

  it('gives a scan or a clear error whichever byte is damaged', () => {
    const files = fc.constantFrom(Buffer.from(ASCII), binary(true));
    fc.assert(
      fc.property(files, fc.nat(), fc.nat(255), (file, at, byte) => {
        const damaged = Buffer.from(file).fill(byte, at % file.length, (at % file.length) + 1);
        try {
          const { positions, triangles } = parsePly(damaged, 'scan');
          return triangles.every((index) => index < positions.length / 3);
        } catch (error) {
          return error instanceof CityloomError;
        }
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('lists a folder in natural order, and says what it leaves out', async () => {
    const folder = temporaryFolder();
    for (const name of ['f10.ply', 'f9.OBJ', 'f9.mtl', 'f11.xyz']) writeFileSync(join(folder, name), '');
    const warnings = [];
    const inputs = await findScans([folder], (warning) => warnings.push(warning));
    expect(inputs.map(({ name }) => basename(name))).toEqual(['f9.OBJ', 'f10.ply']);
    expect(warnings).toEqual([expect.stringMatching(/: f11\.xyz\.$/)]);
  });
});

describe('point clouds', () => {
  const point = fc.tuple(fc.nat(6), fc.nat(6), fc.nat(6));
  const points = fc.array(point, { maxLength: 150, size: 'max' });

  it('have the neighbours that a full search finds', () => {
    fc.assert(
      fc.property(points, point, fc.integer({ min: 1, max: 12 }), (cloud, query, count) => {
        const distanceTo = (other) => other.reduce((sum, value, axis) => sum + (value - query[axis]) ** 2, 0);
        const found = new KdTree(cloud.flat()).nearest(query, 0, count);
        expect(found.map((i) => distanceTo(cloud[i]))).toEqual(
          cloud
            .map(distanceTo)
            .sort((a, b) => a - b)
            .slice(0, count),
        );
      }),
      { seed: 1 },
    );
  });

  it('are thinned alike in any order', () => {
    const thinned = (cloud) => thinCloud({ positions: Float64Array.from(cloud.flat()) }, 20).positions;
    fc.assert(
      fc.property(points, (cloud) => void expect(thinned(cloud.toReversed())).toEqual(thinned(cloud))),
      { seed: 1 },
    );
  });

  it("get a sphere's radii as normals, and none on a line", () => {
    const random = new Random(1);
    const sphere = Array.from({ length: 2000 }, () =>
      normalize([random.within(1), random.within(1), random.within(1)]),
    );
    const normals = estimateNormals(Float64Array.from(sphere.flat()));
    expect(Math.min(...sphere.map((radius, i) => Math.abs(dot(radius, pointAt(normals, i)))))).toBeGreaterThan(0.98);
    expect([...estimateNormals(Float64Array.of(0, 0, 0, 1, 2, 3, 2, 4, 6))]).toEqual(Array(9).fill(0));
  });
});
