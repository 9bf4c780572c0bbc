// Reconstructs the centre of Delft, with the clouds' classes and with them erased, and judges the written files.
// The points that it judges by are read with copc, and are all those of the building class over each footprint.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { Las } from 'copc';
import Flatbush from 'flatbush';
import { judge, rmsDistance } from '../test/tiler/reconstruct/roofs/judge.ts';
import { CLI, dataPath, scratchFolder } from './data.ts';

const BUILDING_CLASS = 6;
const CLASS_BYTE = 15;
const clouds = [1, 2].map((n) => dataPath(`lidar/delft/ahn3_cropped_${n}.laz`));
const footprints = dataPath('lidar/delft/bgt_pand.sqlite');
const total = new Database(footprints, { readonly: true })
  .prepare('SELECT count(*) FROM buildingpart')
  .pluck()
  .get() as number;
const folder = scratchFolder();

const roofPoints: number[][] = [];
const erased: string[] = [];
for (const path of clouds) {
  const file = readFileSync(path);
  const header = Las.Header.parse(file);
  const records = await Las.PointData.decompressFile(file);
  const view = Las.View.create(records, header);
  const [x, y, z, kind] = ['X', 'Y', 'Z', 'Classification'].map(view.getter);
  for (let i = 0; i < header.pointCount; i++) {
    if (kind(i) === BUILDING_CLASS) roofPoints.push([x(i), y(i), z(i)]);
    records[i * header.pointDataRecordLength + CLASS_BYTE] = 0;
  }
  // The same header, without its mark of compression.
  file[104] = header.pointDataRecordFormat;
  erased.push(join(folder, `${erased.length}.las`));
  writeFileSync(erased[erased.length - 1], Buffer.concat([file.subarray(0, header.pointDataOffset), records]));
}
const index = new Flatbush(roofPoints.length);
for (const [x, y] of roofPoints) index.add(x, y);
index.finish();

function measure(inputs: string[]): Record<string, string | number> {
  const output = join(folder, 'roofs.city.jsonl');
  const start = performance.now();
  execFileSync(process.execPath, [CLI, 'reconstruct', 'roofs', ...inputs, '--footprints', footprints, '-o', output]);
  const seconds = (performance.now() - start) / 1000;
  const buildings = judge(readFileSync(output, 'utf8'));
  const measured = buildings.map((building) => {
    const corners = building.faces.flatMap(({ rings }) => rings[0]);
    const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
    const near = index
      .search(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys))
      .map((i) => roofPoints[i]);
    return rmsDistance(
      building,
      near.filter(([x, y]) => building.covers(x, y)),
    );
  });
  // A building that is missing, or has no points to judge it by, counts as the worst.
  const errors = Array.from({ length: total }, (_, i) => (measured[i] >= 0 ? measured[i] : Infinity)).sort(
    (a, b) => a - b,
  );
  const at = (share: number): string => errors[Math.ceil(share * total) - 1].toFixed(3);
  return {
    'closed solids': `${buildings.filter(({ isClosed }) => isClosed).length} of ${total}`,
    'LoD1 blocks': buildings.filter(({ attributes }) => attributes.cityloom_lod === 1).length,
    'median RMS, m': at(0.5),
    '90 % RMS, m': at(0.9),
    'worst RMS, m': at(1),
    'worst warp, m': Math.max(...buildings.map(({ warp }) => warp)).toFixed(3),
    'roof faces': buildings.flatMap(({ faces }) => faces.filter(({ type }) => type === 'RoofSurface')).length,
    seconds: seconds.toFixed(1),
  };
}

console.table({
  bar: { 'closed solids': '95 %', 'median RMS, m': 0.2, '90 % RMS, m': 0.5, seconds: 30 },
  classified: measure(clouds),
  'classes erased': measure(erased),
});
