// The layout of a pack. docs/edge.md is its specification.
import { CityloomError } from '../model/errors.ts';
import { BUILDINGS_PREFIX, SERIES_PREFIX, SHEETS_PREFIX } from '../model/source.ts';

export const PACK_EXTENSION = '.pack';

/** Raise this with any change that an earlier release would misread. */
export const PACK_VERSION = 1;

const MAGIC = new TextEncoder().encode('LoomPack');

export const HEADER_BYTES = 40;
export const DIGEST_BYTES = 16;
export const ENTRY_BYTES = DIGEST_BYTES + 12;

/** The header and the root always lie within this many bytes, so one read gets both. */
export const HEAD_BYTES = 65_536;
export const MAX_LEAVES = Math.floor((HEAD_BYTES - HEADER_BYTES) / DIGEST_BYTES);
const MIN_LEAF_ENTRIES = 512;

export interface Header {
  /** Entries in every leaf but the last. */
  leafEntries: number;
  entries: number;
  leavesOffset: number;
  size: number;
}

/** Where a body lies in the file. */
export interface Span {
  offset: number;
  length: number;
}

/** Leaves grow with the city, so that the index is never more than two levels deep. */
export function leafEntriesFor(entries: number): number {
  return Math.max(MIN_LEAF_ENTRIES, Math.ceil(entries / MAX_LEAVES));
}

/** The end of the root, which holds the first digest of each leaf. */
export function rootEnd({ entries, leafEntries }: Pick<Header, 'entries' | 'leafEntries'>): number {
  return HEADER_BYTES + Math.ceil(entries / leafEntries) * DIGEST_BYTES;
}

/** These sort after everything else, so the tiles share a few leaves however many of them there are. */
const NUMEROUS = [BUILDINGS_PREFIX, SERIES_PREFIX, SHEETS_PREFIX];

export function digestOf(key: string, sha256: Uint8Array): Uint8Array {
  const digest = new Uint8Array(DIGEST_BYTES);
  digest[0] = 1 + NUMEROUS.findIndex((prefix) => key.startsWith(prefix));
  digest.set(sha256.subarray(0, DIGEST_BYTES - 1), 1);
  return digest;
}

export function encodeHeader({ leafEntries, entries, leavesOffset, size }: Header): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = viewOf(bytes);
  bytes.set(MAGIC);
  view.setUint32(8, PACK_VERSION, true);
  view.setUint32(12, leafEntries, true);
  view.setBigUint64(16, BigInt(entries), true);
  view.setBigUint64(24, BigInt(leavesOffset), true);
  view.setBigUint64(32, BigInt(size), true);
  return bytes;
}

/** `head` is the start of a file of `actualSize` bytes. */
export function decodeHeader(head: Uint8Array, actualSize: number, name: string): Header {
  if (!isPack(head)) throw new CityloomError(`${name}: not a pack; make one with "cityloom publish".`);
  if (head.length < HEADER_BYTES) throw damagedPack(name, 'ends within its header');
  const view = viewOf(head);
  const version = view.getUint32(8, true);
  if (version > PACK_VERSION) {
    throw new CityloomError(
      `${name}: pack format ${version} is newer than this release reads (${PACK_VERSION}); upgrade cityloom and deploy again.`,
    );
  }
  const [entries, leavesOffset, size] = [16, 24, 32].map((at) => Number(view.getBigUint64(at, true)));
  const header = { leafEntries: view.getUint32(12, true), entries, leavesOffset, size };
  if (size !== actualSize) throw damagedPack(name, `has ${actualSize} bytes, where its header says ${size}`);
  const fits = rootEnd(header) <= Math.min(head.length, leavesOffset) && leavesOffset + entries * ENTRY_BYTES === size;
  if (version === 0 || !fits) throw damagedPack(name, 'has a damaged header');
  return header;
}

export function isPack(head: Uint8Array): boolean {
  return MAGIC.every((byte, i) => head[i] === byte);
}

export function damagedPack(name: string, problem: string): CityloomError {
  return new CityloomError(`${name}: the pack ${problem}; publish and upload it again.`);
}

export function encodeEntry(digest: Uint8Array, { offset, length }: Span): Uint8Array {
  const bytes = new Uint8Array(ENTRY_BYTES);
  const view = viewOf(bytes);
  bytes.set(digest);
  view.setBigUint64(DIGEST_BYTES, BigInt(offset), true);
  view.setUint32(DIGEST_BYTES + 8, length, true);
  return bytes;
}

export function spanAt(leaf: Uint8Array, row: number): Span {
  const [view, at] = [viewOf(leaf), row * ENTRY_BYTES + DIGEST_BYTES];
  return { offset: Number(view.getBigUint64(at, true)), length: view.getUint32(at + 8, true) };
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
