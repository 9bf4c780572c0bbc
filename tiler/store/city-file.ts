import { statSync } from 'node:fs';
import { parse } from 'node:path';
import Database from 'better-sqlite3';
import { CityloomError, messageOf } from '../model/errors.ts';
import { FACADE_ATTRIBUTE } from '../model/marks.ts';
import { BUILDINGS_PREFIX, type CitySource } from '../model/source.ts';
import { hasCode, PATIENCE_MILLISECONDS, whenUnlocked } from './locks.ts';
import { APPLICATION_ID, FORMAT_VERSION } from './schema.ts';

/** A built city, open for reading. */
export interface City extends CitySource {
  /** The file's stem. */
  readonly name: string;
  /** Every key that `get` answers from storage, in a fixed order. */
  keys(): Iterable<string>;
  close(): void;
}

/** What a city file stores. `openCity` adds the tiles that are derived from it. */
export function openCityFile(path: string): City {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new CityloomError(`${path}: no such file; make one with "cityloom build INPUT -o ${path}".`);
  }
  const database = new Database(path, { readonly: true, timeout: PATIENCE_MILLISECONDS });
  try {
    const { resource, record } = recovering(path, () => {
      checkFormat(database, path);
      return {
        resource: database.prepare<[string], Buffer>('SELECT body FROM resources WHERE key = ?').pluck(),
        record: database.prepare<[string], Buffer>('SELECT CAST(record AS BLOB) FROM buildings WHERE id = ?').pluck(),
      };
    });
    // From here on, a read that meets an update's commit waits without holding up the event loop.
    database.pragma('busy_timeout = 0');
    const get = (key: string): Buffer | undefined =>
      key.startsWith(BUILDINGS_PREFIX) ? record.get(key.slice(BUILDINGS_PREFIX.length)) : resource.get(key);
    return {
      name: parse(path).name,
      get: (key) => whenUnlocked(() => recovering(path, () => get(key)), PATIENCE_MILLISECONDS),
      keys: () => recovering(path, () => keysOf(database)),
      close: () => void database.close(),
    };
  } catch (error) {
    database.close();
    if (error instanceof CityloomError) throw error;
    throw new CityloomError(`${path}: not a whole city file (${messageOf(error)}); make one with "cityloom build".`);
  }
}

/** How many buildings have a known facade. It reads every record. */
export function countWithFacades(path: string): number {
  const database = new Database(path, { readonly: true, fileMustExist: true, timeout: PATIENCE_MILLISECONDS });
  try {
    const query = `SELECT count(*) FROM buildings WHERE instr(record, '"${FACADE_ATTRIBUTE}":')`;
    return database.prepare<[], number>(query).pluck().get() ?? 0;
  } finally {
    database.close();
  }
}

function keysOf(database: Database.Database): string[] {
  const list = (query: string): string[] => database.prepare<[], string>(query).pluck().all();
  database.pragma(`busy_timeout = ${PATIENCE_MILLISECONDS}`);
  try {
    return database.transaction(() => [
      ...list('SELECT key FROM resources ORDER BY key'),
      ...list(`SELECT '${BUILDINGS_PREFIX}' || id FROM buildings ORDER BY id`),
    ])();
  } finally {
    database.pragma('busy_timeout = 0');
  }
}

/** An update that was killed in its commit leaves a journal, which only a connection that may write can play back. */
function recovering<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!hasCode(error, /^SQLITE_READONLY_ROLLBACK/)) throw error;
  }
  const writer = new Database(path, { fileMustExist: true, timeout: PATIENCE_MILLISECONDS });
  try {
    writer.pragma('user_version');
  } catch (error) {
    throw new CityloomError(
      `${path}: an interrupted update cannot be undone (${messageOf(error)}); ` +
        'run "cityloom info" on it once as a user who may write to it and its folder.',
    );
  } finally {
    writer.close();
  }
  return read();
}

function checkFormat(database: Database.Database, path: string): void {
  if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new CityloomError(`${path}: not a city file; make one with "cityloom build".`);
  }
  const version = database.pragma('user_version', { simple: true }) as number;
  if (version > FORMAT_VERSION) {
    throw new CityloomError(
      `${path}: city format ${version} is newer than this release reads (${FORMAT_VERSION}); upgrade cityloom.`,
    );
  }
}
