import { CityloomError } from '../../../model/errors.ts';
import { type BinaryFile, cutOff, damaged, parseAt } from '../../../read/gis/binary-file.ts';
import { IntegerDecoder } from './arithmetic.ts';
import type { LasHeader } from './header.ts';

/** A run of points that is compressed on its own. */
export interface Chunk {
  start: number;
  bytes: number;
  points: number;
}

const VARIABLE_SIZE = 0xffff_ffff;
const WAVEFORM_FORMATS = [4, 5, 9, 10];
const TABLE = 'the chunk table';

/** Where the chunks of a LAZ file lie. */
export function readChunks(file: BinaryFile, header: LasHeader): Chunk[] {
  const size = chunkSizeOf(file.name, header);
  const offsetAt = (at: number): number => Number(file.read(at, 8, 'the points').readBigInt64LE());
  const stated = offsetAt(header.pointsStart);
  // A writer that cannot seek puts the table's place last.
  const tableStart = stated === -1 ? offsetAt(file.size - 8) : stated;
  let start = header.pointsStart + 8;
  if (tableStart + 8 > file.size) throw cutOff(file.name, file.size, 'the points');
  if (tableStart < start) throw damaged(file.name, TABLE, 'it was never written');
  const count = file.read(tableStart, 8, TABLE).readUInt32LE(4);
  if (count > tableStart - start) throw damaged(file.name, TABLE, 'it lists more chunks than fit');
  const table = file.read(tableStart + 8, Math.min(file.size - tableStart - 8, 16 * (count + 1)), TABLE);

  const chunks: Chunk[] = [];
  let left = header.pointCount;
  parseAt(file.name, TABLE, () => {
    const decoder = new IntegerDecoder(table);
    for (let i = 0; i < count && left > 0 && start < tableStart; i++) {
      const points = Math.min(size === VARIABLE_SIZE ? decoder.next(0) : size, left);
      const bytes = decoder.next(1);
      if (points > 0) chunks.push({ start, bytes, points });
      start += bytes;
      left -= points;
    }
  });
  if (left > 0 || start > tableStart) throw damaged(file.name, TABLE, "it does not match the header's points");
  return chunks;
}

function chunkSizeOf(name: string, { records, pointFormat, pointBytes }: LasHeader): number {
  const record = records.get('laszip encoded/22204');
  if (!record) throw damaged(name, 'the header', 'it does not say how the points are compressed');
  return parseAt(name, 'the header', () => {
    const items = Array.from({ length: record.readUInt16LE(32) }, (_, i) => ({
      bytes: record.readUInt16LE(36 + 6 * i),
      version: record.readUInt16LE(38 + 6 * i),
    }));
    if (items.reduce((sum, { bytes }) => sum + bytes, 0) !== pointBytes) {
      throw damaged(name, 'the header', 'it gives two lengths for a point');
    }
    const hasWaveforms = WAVEFORM_FORMATS.includes(pointFormat);
    if (hasWaveforms || record.readUInt16LE(0) < 2 || items.some(({ version }) => version < 2)) {
      const kind = hasWaveforms ? `with waveforms (point format ${pointFormat})` : 'from before LASzip 2';
      throw new CityloomError(`${name}: LAZ ${kind} is not supported; unpack it to LAS with laszip or PDAL.`);
    }
    return record.readUInt32LE(12);
  });
}
