import { CityloomError } from '../model/errors.ts';
import { openCityFile } from './city-file.ts';
import { CityWriter } from './city-writer.ts';
import { hasCode, lockForWriting, PATIENCE_MILLISECONDS } from './locks.ts';

/** A city file could not be changed, through no fault of the change. */
export class StorageError extends CityloomError {
  override name = 'StorageError';
  /** Whether another writer is in the way, so that it is worth trying again. */
  readonly isBusy: boolean;

  constructor(message: string, isBusy: boolean) {
    super(message);
    this.isBusy = isBusy;
  }
}

const FAULTS: [code: RegExp, explanation: string][] = [
  [/^SQLITE_(BUSY|READONLY_DBMOVED)/, 'another program is using it; try again when that has finished'],
  [/^SQLITE_(FULL|IOERR)/, 'the disk is full or failing; free some space, or move the file'],
  [/^SQLITE_(READONLY|PERM|CANTOPEN)/, 'it or its folder is read-only; allow writing to both'],
  [/^SQLITE_CORRUPT/, 'it is damaged; build it again'],
];

interface ChangeOptions {
  signal?: AbortSignal;
  /** For a large change that is written all at once. It then needs no memory, but readers wait while it is written. */
  spills?: boolean;
}

/** Changes a city file in one transaction: whatever goes wrong, and whenever, it holds all of the change or none. */
export async function changeCityFile<T>(
  path: string,
  change: (city: CityWriter) => Promise<T>,
  { signal, spills }: ChangeOptions,
): Promise<T> {
  // Refuses what is no city, before any lock is taken on it.
  openCityFile(path).close();
  try {
    const database = await lockForWriting(path, PATIENCE_MILLISECONDS, signal, spills);
    try {
      const city = new CityWriter(database);
      const result = await change(city);
      signal?.throwIfAborted();
      city.commit();
      return result;
    } finally {
      database.close();
    }
  } catch (error) {
    const fault = FAULTS.find(([code]) => hasCode(error, code));
    throw fault ? new StorageError(`${path}: not updated, as ${fault[1]}.`, fault === FAULTS[0]) : error;
  }
}
