import type { EventEmitter } from 'node:events';
import { type BinaryFile, damaged } from '../../../read/gis/binary-file.ts';
import { readChunks } from './chunks.ts';
import type { LasHeader } from './header.ts';

/** The part of laz-perf that is used; its own types need Emscripten's. */
interface LazPerf {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  ChunkDecoder: new () => {
    open(format: number, pointBytes: number, pointer: number): void;
    getPoint(pointer: number): void;
    delete(): void;
  };
}

/** The point records of a LAZ file, at most `most` at a time. Each run is valid until the next is asked for. */
export async function* decompress(file: BinaryFile, header: LasHeader, most: number): AsyncIterable<Uint8Array> {
  const { pointFormat, pointBytes } = header;
  const chunks = readChunks(file, header);
  // An instance for each file, so that a damaged one cannot spoil the next.
  const lazPerf = await startLazPerf();
  const output = lazPerf._malloc(most * pointBytes);
  for (const [index, { start, bytes, points }] of chunks.entries()) {
    const place = `chunk ${index + 1}`;
    const compressed = file.read(start, bytes, place);
    const input = lazPerf._malloc(bytes);
    lazPerf.HEAPU8.set(compressed, input);
    const decoder = new lazPerf.ChunkDecoder();
    for (let done = 0; done < points; done += most) {
      const length = Math.min(most, points - done) * pointBytes;
      try {
        if (done === 0) decoder.open(pointFormat, pointBytes, input);
        for (let at = output; at < output + length; at += pointBytes) decoder.getPoint(at);
      } catch {
        throw damaged(file.name, place, 'it cannot be unpacked');
      }
      yield lazPerf.HEAPU8.subarray(output, output + length);
    }
    decoder.delete();
    lazPerf._free(input);
  }
}

async function startLazPerf(): Promise<LazPerf> {
  const { createLazPerf } = await import('laz-perf');
  // Its loader hooks the whole process's error events, which are not a library's to handle.
  const emitter: EventEmitter = process;
  const hooks = ['uncaughtException', 'unhandledRejection'].map((event) => ({ event, own: emitter.listeners(event) }));
  const starting = (createLazPerf as (options: object) => Promise<LazPerf>)({ printErr: () => {} });
  for (const { event, own } of hooks) {
    for (const listener of emitter.listeners(event))
      if (!own.includes(listener)) emitter.off(event, listener as () => void);
  }
  return starting;
}
