import { CityloomError } from '../../../model/errors.ts';
import { type BinaryFile, damaged } from '../../../read/gis/binary-file.ts';

type Triple = [x: number, y: number, z: number];

/** What the ASPRS LAS specification, 1.0 to 1.4, puts before the points. */
export interface LasHeader {
  pointFormat: number;
  isCompressed: boolean;
  pointsStart: number;
  pointBytes: number;
  pointCount: number;
  scale: Triple;
  offset: Triple;
  /** Absent where the writer left them out. */
  bounds?: { min: Triple; max: Triple };
  /** The variable-length records on the coordinate system and the compression, by owner and number. */
  records: Map<string, Buffer>;
}

const SIGNATURE = 'LASF';
const SHORTEST_HEADER = 227;
const HEADER_1_4 = 375;
/** By point format. Records may be longer. */
const POINT_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const WANTED_OWNERS = ['LASF_Projection', 'liblas', 'laszip encoded'];

/** Whether a file's first bytes are those of LAS or LAZ. */
export function isLas(head: Uint8Array): boolean {
  return String.fromCharCode(...head.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

export function readHeader(file: BinaryFile): LasHeader {
  if (file.size === 0) throw new CityloomError(`${file.name}: the file is empty; export or download it again.`);
  if (!isLas(file.read(0, Math.min(file.size, SIGNATURE.length), 'the header'))) {
    throw new CityloomError(`${file.name}: is no LAS or LAZ file; convert it to one.`);
  }
  const head = file.read(0, SHORTEST_HEADER, 'the header');
  const [major, minor] = head.subarray(24, 26);
  if (major !== 1 || minor > 4) {
    throw new CityloomError(`${file.name}: LAS ${major}.${minor} is not supported; save it as LAS 1.0 to 1.4.`);
  }
  const triple = (at: number, step = 8): Triple => [0, 1, 2].map((i) => head.readDoubleLE(at + i * step)) as Triple;
  const headerBytes = head.readUInt16LE(94);
  const long = minor === 4 && headerBytes >= HEADER_1_4 ? file.read(0, HEADER_1_4, 'the header') : undefined;
  const [min, max] = [triple(187, 16), triple(179, 16)];
  const hasBounds = min.every((least, i) => least <= max[i]) && [...min, ...max].some(Boolean);
  const header: LasHeader = {
    pointFormat: head[104] & 0x3f,
    isCompressed: head[104] > 0x3f,
    pointsStart: head.readUInt32LE(96),
    pointBytes: head.readUInt16LE(105),
    pointCount: Number(long?.readBigUInt64LE(247) ?? 0) || head.readUInt32LE(107),
    scale: triple(131),
    offset: triple(155),
    bounds: hasBounds ? { min, max } : undefined,
    records: new Map(),
  };
  const fault = faultOf(header, headerBytes);
  if (fault) throw damaged(file.name, 'the header', fault);
  readRecords(file, header, headerBytes, head.readUInt32LE(100), false);
  if (long) readRecords(file, header, Number(long.readBigUInt64LE(235)), long.readUInt32LE(243), true);
  return header;
}

function faultOf(
  { pointFormat, pointBytes, pointsStart, scale, offset }: LasHeader,
  bytes: number,
): string | undefined {
  if (pointFormat >= POINT_BYTES.length) return `there is no point format ${pointFormat}`;
  if (pointBytes < POINT_BYTES[pointFormat]) return `${pointBytes} bytes cannot hold a point of format ${pointFormat}`;
  if (bytes < SHORTEST_HEADER || pointsStart < bytes) return 'the points begin inside it';
  return scale.includes(0) || ![...scale, ...offset].every(Number.isFinite) ? 'its scale is unusable' : undefined;
}

function readRecords(file: BinaryFile, header: LasHeader, start: number, count: number, isExtended: boolean): void {
  const headBytes = isExtended ? 60 : 54;
  // Some writers count more records than they leave room for.
  const end = isExtended ? Infinity : header.pointsStart;
  for (let n = 1, at = start; n <= count && at + headBytes <= end; n++) {
    const place = `${isExtended ? 'extended ' : ''}record ${n}`;
    const head = file.read(at, headBytes, place);
    const [owner] = head.toString('latin1', 2, 18).split('\0');
    const length = isExtended ? Number(head.readBigUInt64LE(20)) : head.readUInt16LE(20);
    if (WANTED_OWNERS.includes(owner)) {
      header.records.set(`${owner}/${head.readUInt16LE(18)}`, file.read(at + headBytes, length, place));
    }
    at += headBytes + length;
  }
}
