import type Database from 'better-sqlite3';

/** One of a city file's tables of keys and bytes. */
export class Shelf {
  readonly #get: Database.Statement<[string], Buffer>;
  readonly #has: Database.Statement<[string]>;
  readonly #keys: Database.Statement<[string], string>;
  readonly #put: Database.Statement<[string, Uint8Array]>;
  readonly #remove: Database.Statement<[string]>;
  readonly #clear: Database.Statement<[string]>;

  constructor(database: Database.Database, table: 'resources' | 'notes') {
    this.#get = database.prepare<[string], Buffer>(`SELECT body FROM ${table} WHERE key = ?`).pluck();
    this.#has = database.prepare(`SELECT 1 FROM ${table} WHERE key = ?`);
    this.#keys = database.prepare<[string], string>(`SELECT key FROM ${table} WHERE key GLOB ? ORDER BY key`).pluck();
    this.#put = database.prepare(
      `INSERT INTO ${table} VALUES (?, ?) ON CONFLICT DO UPDATE SET body = excluded.body WHERE body <> excluded.body`,
    );
    this.#remove = database.prepare(`DELETE FROM ${table} WHERE key = ?`);
    this.#clear = database.prepare(`DELETE FROM ${table} WHERE key GLOB ?`);
  }

  get(key: string): Uint8Array | undefined {
    return this.#get.get(key);
  }

  has(key: string): boolean {
    return this.#has.get(key) !== undefined;
  }

  keysIn(folder: string): string[] {
    return this.#keys.all(`${folder}*`);
  }

  put(key: string, body: Uint8Array): void {
    this.#put.run(key, body);
  }

  remove(key: string): void {
    this.#remove.run(key);
  }

  removeAllIn(folder: string): void {
    this.#clear.run(`${folder}*`);
  }
}
