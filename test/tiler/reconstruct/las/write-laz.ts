// Writes LAZ with one point to a chunk. A chunk's first point is stored raw, so only the chunk table needs a coder.
import { type LasPoint, writeLas } from './write.ts';

/** `padding` gives the unused bytes after each chunk, which only a reader that follows the table gets past. */
export function writeLaz(points: LasPoint[], format: number, isVariable: boolean, padding = (_: number) => 0) {
  const isLayered = format === 6;
  const las = writeLas(points, { format, minor: isLayered ? 4 : 2 });
  const [headerBytes, size] = [las.readUInt32LE(96), las.readUInt16LE(105)];
  const record = Buffer.alloc(54 + 40);
  record.write('laszip encoded', 2);
  record.set(bytesOf(Uint16Array.of(22204, 40)), 18);
  record.writeUInt16LE(isLayered ? 3 : 2, 54);
  record.writeUInt32LE(isVariable ? 0xffff_ffff : 1, 54 + 12);
  record.set(bytesOf(Uint16Array.of(1, isLayered ? 10 : 6, size, isLayered ? 3 : 2)), 54 + 32);

  // After the point: its count and nine empty layers, or the four bytes that start a decoder.
  const tail = bytesOf(isLayered ? Uint32Array.of(1, 0, 0, 0, 0, 0, 0, 0, 0, 0) : Uint32Array.of(0));
  const chunks = points.map((_, i) =>
    Buffer.concat([las.subarray(headerBytes + i * size).subarray(0, size), tail, Buffer.alloc(padding(i))]),
  );
  const body = Buffer.concat(chunks);
  const header = las.subarray(0, headerBytes);
  header.writeUInt32LE(headerBytes + record.length, 96);
  header.writeUInt32LE(1, 100);
  header[104] |= 0x80;
  const tableStart = BigInt64Array.of(BigInt(headerBytes + record.length + 8 + body.length));
  const table = encode(chunks.map(({ length }) => (isVariable ? [1, length] : [length])));
  return Buffer.concat([header, record, bytesOf(tableStart), body, bytesOf(Uint32Array.of(0, chunks.length)), table]);
}

const bytesOf = (array: ArrayBufferView) => new Uint8Array(array.buffer);

/** Codes each column as differences. The interval's start is one long number, so there is no carry to handle. */
function encode(rows: number[][]) {
  let [low, range, length] = [0n, 2 ** 32 - 1, 4];
  const models = new Map();

  function narrow(start: number, end: number) {
    low += BigInt(start);
    for (range = end - start; range < 2 ** 24; range *= 256, length++) low <<= 8n;
  }

  function put(name: string, symbols: number, symbol: number, bits = 15) {
    const cycle = (symbols + 6) >> 1;
    const model = models.get(name) ?? {
      counts: Array(symbols).fill(1),
      used: Array(symbols).fill(1),
      cycle,
      left: cycle,
    };
    models.set(name, model);
    const sumTo = (end: number) => model.used.slice(0, end).reduce((a, b) => a + b, 0);
    const startOf = (n: number) =>
      ((Math.floor(2 ** 31 / sumTo(symbols)) * sumTo(n)) >>> (31 - bits)) * (range >>> bits);
    narrow(startOf(symbol), symbol + 1 < symbols ? startOf(symbol + 1) : range);
    model.counts[symbol]++;
    if (--model.left > 0) return;
    model.used = [...model.counts];
    model.left = model.cycle = Math.min((5 * model.cycle) >> 2, 8 * (symbols + 6));
  }

  for (const [i, row] of rows.entries()) {
    for (const [column, value] of row.entries()) {
      const difference = value - (rows[i - 1]?.[column] ?? 0);
      const size = 32 - Math.clz32(difference > 0 ? difference - 1 : -difference);
      const code = difference > 0 ? difference - 1 : difference + 2 ** size - 1;
      const raw = Math.max(size - 8, 0);
      put(`column ${column}`, 33, size);
      if (size === 0) put('flag', 2, difference, 13);
      else put(`size ${size}`, 2 ** (size - raw), code >> raw);
      if (raw) narrow((code % 2 ** raw) * (range >>> raw), ((code % 2 ** raw) + 1) * (range >>> raw));
    }
  }
  return Buffer.from(low.toString(16).padStart(2 * length, '0'), 'hex');
}
