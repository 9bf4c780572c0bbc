import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import { type CellRange, cellAt, lastCell } from '../geo/cell.ts';
import { type Bounds, centreOfBounds } from '../model/bounds.ts';
import { type Building, facadeTexturesOf, texturesOf } from '../model/building.ts';
import type { SourceImage } from '../model/image.ts';
import { decodeRecord, encodeRecord } from '../model/record.ts';
import { PHOTO_SUFFIX, PICTURES_PREFIX } from '../model/source.ts';
import { CELL_INDEX, EXTENT_INDEX, SCHEMA, UNJOURNALED } from './schema.ts';
import { Shelf } from './shelf.ts';

/** What a range of cells holds. */
export interface Occupancy {
  buildings: number;
  weight: number;
  firstCell: number;
  lastCell: number;
}

/** A building as its table holds it. */
export interface BuildingRow extends Bounds {
  cell: number;
  weight: number;
  record: string;
}

const REACHING = `extents AS e CROSS JOIN buildings ON serial = building
  WHERE e.east >= ? AND e.west <= ? AND e.north >= ? AND e.south <= ?`;

/** Fills or changes a city file. A new file's bytes depend only on what is written, and in which order. */
export class CityWriter {
  /** What only an update reads. */
  readonly notes: Shelf;
  readonly #resources: Shelf;
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();
  readonly #digest = createHash('sha256');

  /** Takes the path of a new file, or an existing city in a transaction. */
  constructor(target: string | Database.Database) {
    this.#database = typeof target === 'string' ? new Database(target).exec(`${UNJOURNALED} BEGIN; ${SCHEMA}`) : target;
    this.#resources = new Shelf(this.#database, 'resources');
    this.notes = new Shelf(this.#database, 'notes');
  }

  addBuilding(building: Building, bounds: Bounds, weight: number): BuildingRow {
    const row = { ...bounds, cell: cellAt(...centreOfBounds(bounds)), weight, record: encodeRecord(building) };
    this.addRow(row, building);
    return row;
  }

  addRow({ cell, weight, west, south, east, north, base, top, record }: BuildingRow, building: Building): void {
    this.#digest.update(record);
    const values = [building.id, cell, weight, west, south, east, north, base, top, record];
    this.#sql('INSERT INTO buildings VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)').run(values);
    const pictures = [...facadeTexturesOf(building), ...(building.facades ?? []).flatMap(({ photo }) => photo ?? [])];
    const images = [
      ...texturesOf(building).map(({ image }) => image),
      ...pictures.map((name) => PICTURES_PREFIX + name),
    ];
    for (const image of new Set(images)) {
      this.#sql('INSERT INTO image_uses VALUES (?, ?)').run(building.id, image);
    }
  }

  findBuilding(id: string): BuildingRow | undefined {
    return this.#sql('SELECT * FROM buildings WHERE id = ?').get(id) as BuildingRow | undefined;
  }

  hasBuilding(id: string): boolean {
    return this.#sql('SELECT 1 FROM buildings WHERE id = ?').get(id) !== undefined;
  }

  addImage({ name, width, height, cutout, thumbnail, bytes }: SourceImage): void {
    const row = [name, width, height, Number(cutout), thumbnail, bytes];
    this.#sql('INSERT OR IGNORE INTO images VALUES (?, ?, ?, ?, ?, ?)').run(row);
  }

  pixelsOfImage(name: string): number {
    return this.#sql('SELECT width * height FROM images WHERE name = ?').pluck().get(name) as number;
  }

  removeUnusedImages(): void {
    this.#sql('DELETE FROM images WHERE name NOT IN (SELECT image FROM image_uses)').run();
    this.#sql(
      `DELETE FROM resources WHERE key GLOB '${PICTURES_PREFIX}*' AND key NOT IN (SELECT image FROM image_uses)`,
    ).run();
  }

  /** Gives what it removed. */
  removeBuilding(id: string): BuildingRow | undefined {
    this.#digest.update(id);
    this.#sql('DELETE FROM image_uses WHERE building = ?').run(id);
    return this.#sql('DELETE FROM buildings WHERE id = ? RETURNING *').get(id) as BuildingRow | undefined;
  }

  indexBuildings(): void {
    this.#database.exec(CELL_INDEX);
  }

  /** Prepares `recordsAround` and `cellsAround`. */
  indexExtents(): void {
    this.#database.exec(EXTENT_INDEX);
  }

  /** The buildings outside a range that reach into the bounds. */
  recordsAround(range: CellRange, { west, south, east, north }: Bounds): string[] {
    const query = this.#sql(`SELECT record FROM ${REACHING} AND cell NOT BETWEEN ? AND ? ORDER BY id`);
    return query.pluck().all(west, east, south, north, range.first, lastCell(range)) as string[];
  }

  /** Of the buildings that reach into the bounds. */
  cellsAround({ west, south, east, north }: Bounds): number[] {
    return this.#sql(`SELECT cell FROM ${REACHING}`).pluck().all(west, east, south, north) as number[];
  }

  countBuildings(): number {
    return this.#sql('SELECT count(*) FROM buildings').pluck().get() as number;
  }

  occupancy(range: CellRange): Occupancy {
    return this.#sql(
      `SELECT count(*) AS buildings, total(weight) AS weight, min(cell) AS firstCell, max(cell) AS lastCell
       FROM buildings WHERE cell BETWEEN ? AND ?`,
    ).get(range.first, lastCell(range)) as Occupancy;
  }

  boundsIn(range: CellRange): Bounds {
    return this.#sql(
      `SELECT min(west) AS west, min(south) AS south, max(east) AS east, max(north) AS north,
         min(base) AS base, max(top) AS top
       FROM buildings WHERE cell BETWEEN ? AND ?`,
    ).get(range.first, lastCell(range)) as Bounds;
  }

  recordsIn(range: CellRange): string[] {
    const query = this.#sql('SELECT record FROM buildings WHERE cell BETWEEN ? AND ? ORDER BY cell, id');
    return query.pluck().all(range.first, lastCell(range)) as string[];
  }

  imagesIn(range: CellRange): SourceImage[] {
    const rows = this.#sql(
      `SELECT * FROM images WHERE name IN
         (SELECT image FROM buildings JOIN image_uses ON building = id WHERE cell BETWEEN ? AND ?)`,
    ).all(range.first, lastCell(range)) as SourceImage[];
    return rows.map((row) => ({ ...row, cutout: Boolean(row.cutout) }));
  }

  /** Gzipped, by their names. */
  facadeTexturesIn(range: CellRange): Map<string, Uint8Array> {
    const rows = this.#sql(
      `SELECT key, body FROM buildings JOIN image_uses ON building = id JOIN resources ON key = image
       WHERE cell BETWEEN ? AND ? AND key NOT GLOB '*${PHOTO_SUFFIX}'`,
    ).all(range.first, lastCell(range)) as { key: string; body: Uint8Array }[];
    return new Map(rows.map(({ key, body }) => [key.slice(PICTURES_PREFIX.length), body]));
  }

  /** Reads page by page, so that the caller may write in between. */
  *allBounds(): Generator<Bounds> {
    const page = this.#sql(
      'SELECT serial, west, south, east, north, base, top FROM buildings WHERE serial > ? ORDER BY serial LIMIT 4096',
    );
    for (let after = 0; ; ) {
      const rows = page.all(after) as (Bounds & { serial: number })[];
      if (!rows.length) return;
      yield* rows;
      after = rows[rows.length - 1].serial;
    }
  }

  /** In the order of their cells. Reads page by page, so that the caller may write in between. */
  *allBuildings(): Generator<Building> {
    const cells = this.#sql('SELECT cell FROM buildings WHERE cell > ? ORDER BY cell LIMIT 1024').pluck();
    const records = this.#sql('SELECT record FROM buildings WHERE cell > ? AND cell <= ? ORDER BY cell, id').pluck();
    for (let after = -1; ; ) {
      const last = cells.all(after).at(-1) as number | undefined;
      if (last === undefined) return;
      for (const record of records.all(after, last)) yield decodeRecord(record as string);
      after = last;
    }
  }

  get(key: string): Uint8Array | undefined {
    return this.#resources.get(key);
  }

  has(key: string): boolean {
    return this.#resources.has(key);
  }

  keysIn(folder: string): string[] {
    return this.#resources.keysIn(folder);
  }

  remove(key: string): void {
    this.#resources.remove(key);
  }

  removeAllIn(folder: string): void {
    this.#digest.update(folder);
    this.#resources.removeAllIn(folder);
  }

  put(key: string, body: Uint8Array): void {
    this.#digest.update(body);
    this.#resources.put(key, body);
  }

  /** A hash of everything that was written so far, and of the revision that it changes. */
  revision(previous = ''): string {
    return this.#digest.copy().update(previous).digest('hex').slice(0, 20);
  }

  commit(): void {
    this.#database.exec('COMMIT');
  }

  close(): void {
    this.#database.close();
  }

  #sql(source: string): Database.Statement {
    const statement = this.#statements.get(source) ?? this.#database.prepare(source);
    this.#statements.set(source, statement);
    return statement;
  }
}
