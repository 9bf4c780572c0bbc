// Writes LAS by the ASPRS specification, for tests. The tests have copc read it too.

export interface LasPoint {
  x: number;
  y: number;
  z: number;
  kind?: number;
  /** Which return of how many. */
  echo?: [number, number];
  isWithheld?: boolean;
}

export interface LasLayout {
  minor?: number;
  format?: number;
  extraBytes?: number;
  scale?: number[];
  /** GeoTIFF keys with short values. */
  keys?: Record<number, number>;
  /** In LAS 1.4 it goes after the points. */
  wkt?: string;
}

const POINT_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const HEADER_BYTES = [227, 227, 227, 235, 375];

export function writeLas(points: LasPoint[], layout: LasLayout = {}) {
  const { minor = 2, format = 0, extraBytes = 0, scale = [0.001, 0.001, 0.001], keys, wkt } = layout;
  const size = POINT_BYTES[format] + extraBytes;
  const columns = (['x', 'y', 'z'] as const).map((axis) => points.map((point) => point[axis]));
  const min = columns.map((values) => values.reduce((a, b) => Math.min(a, b), values[0] ?? 0));
  const max = columns.map((values) => values.reduce((a, b) => Math.max(a, b), values[0] ?? 0));
  const body = Buffer.alloc(size * points.length);
  points.forEach(({ kind = 0, echo: [number, of] = [1, 1], isWithheld }, i) => {
    const record = body.subarray(i * size);
    for (const axis of [0, 1, 2])
      record.writeInt32LE(Math.round((columns[axis][i] - Math.floor(min[axis])) / scale[axis]), 4 * axis);
    if (format < 6) record.set([number | (of << 3), kind | (isWithheld ? 0x80 : 0)], 14);
    else record.set([number | (of << 4), isWithheld ? 4 : 0, kind], 14);
  });
  const entries = Object.entries(keys ?? {}).flatMap(([key, value]) => [Number(key), 0, 1, value]);
  const before = keys
    ? [recordOf(34735, Buffer.from(Uint16Array.of(1, 1, 0, entries.length / 4, ...entries).buffer), 54)]
    : [];
  const after: Buffer[] = [];
  if (wkt) (minor === 4 ? after : before).push(recordOf(2112, Buffer.from(`${wkt}\0`), minor === 4 ? 60 : 54));

  const header = Buffer.alloc(HEADER_BYTES[minor]);
  const start = header.length + Buffer.concat(before).length;
  header.write('LASF');
  header.set([1, minor], 24);
  header.writeUInt16LE(header.length, 94);
  header.writeUInt32LE(start, 96);
  header.writeUInt32LE(before.length, 100);
  header[104] = format;
  header.writeUInt16LE(size, 105);
  header.writeUInt32LE(format < 6 ? points.length : 0, 107);
  const numbers = [...scale, ...min.map(Math.floor), ...max.flatMap((most, axis) => [most, min[axis]])];
  for (const [i, value] of numbers.entries()) header.writeDoubleLE(value, 131 + 8 * i);
  if (minor === 4) {
    header.writeBigUInt64LE(BigInt(start + body.length), 235);
    header.writeUInt32LE(after.length, 243);
    header.writeBigUInt64LE(BigInt(points.length), 247);
  }
  return Buffer.concat([header, ...before, body, ...after]);
}

function recordOf(number: number, content: Buffer, headBytes: number) {
  const head = Buffer.alloc(headBytes);
  head.write('LASF_Projection', 2);
  head.writeUInt16LE(number, 18);
  head.writeUInt16LE(content.length, 20);
  return Buffer.concat([head, content]);
}
