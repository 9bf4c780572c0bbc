import { BinaryFile, cutOff, damaged } from '../../../read/gis/binary-file.ts';
import type { Input } from '../../../read/input/input.ts';
import { type LasHeader, readHeader } from './header.ts';
import { decompress } from './laz.ts';
import { decodePoints, type PointBatch } from './points.ts';

const BATCH_BYTES = 2 ** 21;

export async function readLasHeader(input: Input): Promise<LasHeader> {
  const file = await BinaryFile.open(input);
  try {
    return readHeader(file);
  } finally {
    await file.close();
  }
}

/**
 * The points of a LAS or LAZ file, in batches, so that memory does not depend on the file's size.
 *
 * @example
 * for await (const { positions } of readLas(input)) count += positions.length / 3;
 */
export async function* readLas(input: Input): AsyncIterable<PointBatch> {
  const file = await BinaryFile.open(input);
  try {
    const header = readHeader(file);
    if (header.pointCount === 0) return;
    const most = Math.floor(BATCH_BYTES / header.pointBytes);
    let done = 0;
    for await (const records of (header.isCompressed ? decompress : plainRecords)(file, header, most)) {
      const batch = decodePoints(records, header);
      // LAZ has no checksum: damage unpacks to points that wander off.
      const stray = header.isCompressed ? firstStray(batch, header) : -1;
      if (stray >= 0) throw damaged(file.name, `point ${done + stray + 1}`, "it lies outside the header's bounds");
      done += records.length / header.pointBytes;
      yield batch;
    }
  } finally {
    await file.close();
  }
}

function* plainRecords(file: BinaryFile, header: LasHeader, most: number): Iterable<Uint8Array> {
  const { pointsStart, pointBytes, pointCount } = header;
  const whole = Math.max(Math.floor((file.size - pointsStart) / pointBytes), 0);
  if (whole < pointCount) throw cutOff(file.name, file.size, `point ${whole + 1} of ${pointCount}`);
  for (let done = 0; done < pointCount; done += most) {
    yield file.read(pointsStart + done * pointBytes, Math.min(most, pointCount - done) * pointBytes, 'the points');
  }
}

function firstStray({ positions }: PointBatch, { bounds, scale }: LasHeader): number {
  if (!bounds) return -1;
  const { min, max } = bounds;
  const slack = scale.map((step, axis) => 100 * Math.abs(step) + (max[axis] - min[axis]) / 10);
  const isStray = (value: number, i: number): boolean =>
    value < min[i % 3] - slack[i % 3] || value > max[i % 3] + slack[i % 3];
  return Math.floor(positions.findIndex(isStray) / 3);
}
