import { stringifyJson } from '../../../tiler/model/json.ts';
import { gunzip } from '../../../tiler/model/source.ts';
import type { Encoding } from './encoding.ts';

/** One body, in every encoding that it is offered in. */
export interface Entity {
  type: string;
  /** Changes whenever the content does. */
  version: string;
  /** The preferred one first. */
  encodings: readonly Encoding[];
  bytes(encoding: Encoding): Uint8Array | Promise<Uint8Array>;
}

export const JSON_TYPE = 'application/json';

const TYPES = new Map([
  ['glb', 'model/gltf-binary'],
  ['jpg', 'image/jpeg'],
  ['json', JSON_TYPE],
  ['html', 'text/html; charset=utf-8'],
  ['js', 'text/javascript; charset=utf-8'],
  ['css', 'text/css; charset=utf-8'],
  ['md', 'text/plain; charset=utf-8'],
  ['svg', 'image/svg+xml'],
  ['wasm', 'application/wasm'],
]);

const GZIP_FIRST: Encoding[] = ['gzip', 'identity'];
const BROTLI_FIRST: Encoding[] = ['br', 'gzip', 'identity'];
const IDENTITY_FIRST: Encoding[] = ['identity', 'gzip'];
const WORTH_ZIPPING = 1400;

/** A body that was compressed ahead of time. The extension of `name` gives its type. */
export function storedEntity(name: string, gzipped: Uint8Array, brotli?: Uint8Array): Entity {
  return {
    type: TYPES.get(name.slice(name.lastIndexOf('.') + 1)) ?? 'application/octet-stream',
    // A gzip stream ends in the checksum and the length of its content, so there is nothing to hash.
    version: toHex(gzipped, gzipped.length - 8, gzipped.length) + gzipped.length.toString(16),
    encodings: brotli ? BROTLI_FIRST : GZIP_FIRST,
    bytes: (encoding) => (encoding === 'identity' ? gunzip(gzipped) : (encoding === 'br' && brotli) || gzipped),
  };
}

/** A body made for one request. 64-bit integers keep every digit. */
export async function jsonEntity(value: unknown): Promise<Entity> {
  const plain = new TextEncoder().encode(stringifyJson(value));
  return {
    type: JSON_TYPE,
    version: toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', plain)), 0, 10),
    encodings: plain.length < WORTH_ZIPPING ? IDENTITY_FIRST : GZIP_FIRST,
    bytes: (encoding) => (encoding === 'identity' ? plain : gzip(plain)),
  };
}

async function gzip(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const stream = new Blob([bytes]).stream().pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

function toHex(bytes: Uint8Array, start: number, end: number): string {
  let hex = '';
  for (let i = start; i < end; i++) hex += HEX[bytes[i]];
  return hex;
}
