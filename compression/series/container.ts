// The envelope of docs/series-codec.md: a tag, a header, blocks, and a checksum of them all.
import crc32 from 'crc-32';
import { DamagedSeriesError, expectSound } from './errors.ts';
import { differences, readList, writeList } from './number-list.ts';
import { RangeDecoder, type RangeEncoder } from './range-coder.ts';

const VERSION = 1;
/** The high half of the first byte. The low half is the version. */
const TAGS = { series: 0xa0, columns: 0xb0 };
const CHECKSUM_BYTES = 4;
const MAX_LENGTH_BYTES = 5;

export type Kind = keyof typeof TAGS;

/** Ends the header with the lengths of the blocks, and joins the parts. */
export function seal(kind: Kind, header: RangeEncoder, blocks: Uint8Array[]): Uint8Array {
  // The last block takes what is left.
  writeList(header, differences(blocks.slice(0, -1).map((block) => block.length)));
  const head = header.finish();
  const prefix = [TAGS[kind] | VERSION];
  for (let rest = head.length; rest > 0; rest >>>= 7) prefix.push((rest & 127) | (rest > 127 ? 128 : 0));

  const parts = [prefix, head, ...blocks];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, CHECKSUM_BYTES));
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  new DataView(bytes.buffer).setInt32(end, crc32.buf(bytes.subarray(0, end)), true);
  return bytes;
}

/** Checks the kind, the version and the checksum, before anything is allocated. */
export function unseal(kind: Kind, bytes: Uint8Array): { header: RangeDecoder; body: Uint8Array } {
  const end = bytes.length - CHECKSUM_BYTES;
  expectSound(end > 2, 'it is cut short');
  const version = bytes[0] & 15;
  expectSound(bytes[0] - version === TAGS[kind] && version > 0, `it lacks the tag of encoded ${kind}`);
  if (version > VERSION) {
    throw new DamagedSeriesError(
      `The series has version ${version}, newer than ${VERSION}: update Cityloom to read it.`,
    );
  }
  const checksum = new DataView(bytes.buffer, bytes.byteOffset).getInt32(end, true);
  expectSound(checksum === crc32.buf(bytes.subarray(0, end)), 'its checksum does not match');

  let start = 1;
  let length = 0;
  for (let weight = 1, more = true; more; weight *= 128) {
    expectSound(start <= MAX_LENGTH_BYTES, 'its header is too long');
    length += (bytes[start] & 127) * weight;
    more = bytes[start++] > 127;
  }
  expectSound(start + length <= end, 'its header is too long');
  return { header: new RangeDecoder(bytes.subarray(start, start + length)), body: bytes.subarray(start + length, end) };
}

/** Reads the end of the header, and gives a way to each of the `count` blocks. */
export function indexBlocks(header: RangeDecoder, body: Uint8Array, count: number): (index: number) => Uint8Array {
  const offsets = new Uint32Array(count + 1);
  let length = 0;
  readList(header, Math.max(count - 1, 0)).forEach((change, i) => {
    length += change;
    expectSound(length >= 0 && offsets[i] + length <= body.length, 'a block is out of range');
    offsets[i + 1] = offsets[i] + length;
  });
  offsets[count] = body.length;
  return (index) => body.subarray(offsets[index], offsets[index + 1]);
}
