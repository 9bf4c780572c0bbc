import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';

/** How long anyone waits for a lock. A commit holds its own for milliseconds, or seconds if it rewrites a city. */
export const PATIENCE_MILLISECONDS = 60_000;
const POLL_MILLISECONDS = 5;

export function hasCode(error: unknown, code: RegExp): error is InstanceType<Database.SqliteError> {
  return error instanceof Database.SqliteError && code.test(error.code);
}

/** Tries until the file is no longer locked. SQLite's own waiting would stop the event loop. */
export async function whenUnlocked<T>(attempt: () => T, patience: number, signal?: AbortSignal): Promise<T> {
  for (const started = performance.now(); ; await setTimeout(POLL_MILLISECONDS)) {
    signal?.throwIfAborted();
    try {
      return attempt();
    } catch (error) {
      if (!hasCode(error, /^SQLITE_BUSY/) || performance.now() - started > patience) throw error;
    }
  }
}

/** Opens a file as its only writer, in a transaction. Readers go on until the commit, or until it `spills` into the file. */
export async function lockForWriting(
  path: string,
  patience: number,
  signal?: AbortSignal,
  spills = false,
): Promise<Database.Database> {
  return whenUnlocked(
    () => {
      // Opened anew each time, as a build may have replaced the file in the meantime.
      const database = new Database(path, { fileMustExist: true, timeout: 0 });
      try {
        // Changed pages stay in memory: writing one to the file early would lock readers out from then on.
        if (!spills) database.pragma('cache_spill = OFF');
        database.exec(`BEGIN IMMEDIATE; PRAGMA busy_timeout = ${PATIENCE_MILLISECONDS};`);
        return database;
      } catch (error) {
        database.close();
        throw error;
      }
    },
    patience,
    signal,
  );
}
