import Database from 'better-sqlite3';
import { UNJOURNALED } from '../store/schema.ts';
import { Shelf } from '../store/shelf.ts';

/** A temporary database for all that a new series needs until it is whole. It leaves no file, even after a kill. */
export class Scratch {
  /** What will go into the city. */
  readonly resources: Shelf;
  readonly notes: Shelf;
  readonly #database = new Database('');
  readonly #append: Database.Statement<[string, Uint8Array]>;
  readonly #pile: Database.Statement<[string], Buffer>;
  readonly #meet: Database.Statement<[string]>;

  constructor() {
    this.#database.exec(`${UNJOURNALED}
      CREATE TABLE resources (key TEXT PRIMARY KEY, body BLOB NOT NULL);
      CREATE TABLE notes (key TEXT PRIMARY KEY, body BLOB NOT NULL);
      CREATE TABLE piles (key TEXT NOT NULL, body BLOB NOT NULL);
      CREATE INDEX piles_by_key ON piles (key);
      CREATE TABLE met (text TEXT PRIMARY KEY) WITHOUT ROWID;
      BEGIN`);
    this.resources = new Shelf(this.#database, 'resources');
    this.notes = new Shelf(this.#database, 'notes');
    this.#append = this.#database.prepare('INSERT INTO piles VALUES (?, ?)');
    this.#pile = this.#database
      .prepare<[string], Buffer>('SELECT body FROM piles WHERE key = ? ORDER BY rowid')
      .pluck();
    this.#meet = this.#database.prepare('INSERT OR IGNORE INTO met VALUES (?)');
  }

  append(key: string, body: Uint8Array): void {
    this.#append.run(key, body);
  }

  /** All that was appended under a key, in order. */
  pile(key: string): Uint8Array[] {
    return this.#pile.all(key);
  }

  /** True only the first time that it is asked about a text. */
  isNew(text: string): boolean {
    return this.#meet.run(text).changes > 0;
  }

  entries(table: 'resources' | 'notes'): Iterable<[key: string, body: Uint8Array]> {
    return this.#database.prepare<[], [string, Buffer]>(`SELECT key, body FROM ${table}`).raw().iterate();
  }

  close(): void {
    this.#database.close();
  }
}
