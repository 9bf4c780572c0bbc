import type { Crs } from '../geo/crs/resolve.ts';
import type { Building } from '../model/building.ts';
import { GeometryError } from '../model/errors.ts';
import type { ReadLog } from '../model/read-log.ts';
import type { FieldLedger } from './footprints/ledger.ts';
import type { Images } from './images.ts';
import type { Input } from './input/input.ts';
import type { ReadOptions } from './options.ts';

/** What a reader has besides its file. */
export interface ReadContext {
  options: ReadOptions;
  log: ReadLog;
  ledger: FieldLedger;
  images: Images;
  /** Shared by all the files of a build: whether anything stood at `--position`. */
  position: { isUsed: boolean };
  /** Told the system that the file is read in. */
  onCrs?(crs: Crs): void;
  /** Takes the share of this file that has been read, from 0 to 1. */
  onProgress(fraction: number): void;
}

/** Reads one format. Buildings come in batches, because every step of an async iterator has a price. */
export type Reader = (input: Input, context: ReadContext) => AsyncIterable<Iterable<Building>>;

/** Reports a building whose geometry is at fault. Any other error ends the build. */
export function skipOrThrow(error: unknown, id: string, input: Input, log: ReadLog): void {
  if (!(error instanceof GeometryError)) throw error;
  log.skip(id, `${error.message} (${input.name})`);
}
