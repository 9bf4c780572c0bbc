import Database from 'better-sqlite3';
import { UNJOURNALED } from '../../store/schema.ts';
import { CLASSES, type PointBatch } from '../points/las/points.ts';
import { type Box, boxOfRings } from './box.ts';
import type { PointSource } from './building.ts';
import type { Plot } from './plots.ts';

/** Metres. */
const SQUARE = 16;
const ROW_LENGTH = 2 ** 24;
/** x and y within the square, z, and the class with `PIERCED`. */
const FIELDS = 4;
const PIERCED = 256;
const MOST_WAITING = 500_000;

/** Sorts the points near footprints into squares on disk, so that memory depends neither on the clouds' size nor order. */
export class Spool implements PointSource {
  hasBuildingClass = false;
  /** Points kept. */
  count = 0;
  readonly #database: Database.Database;
  readonly #wanted = new Set<number>();
  readonly #waiting = new Map<number, number[]>();
  #flushed = 0;

  constructor(path: string) {
    this.#database = new Database(path);
    this.#database.exec(
      `${UNJOURNALED} CREATE TABLE runs (square INTEGER, points BLOB); CREATE INDEX by_square ON runs (square); BEGIN;`,
    );
  }

  want(box: Box): void {
    for (const [column, row] of squaresOf(box)) this.#wanted.add(column * ROW_LENGTH + row);
  }

  /** It goes through the box's squares or the wanted ones, whichever are fewer. */
  wantsAnyOf(box: Box): boolean {
    const [left, bottom, right, top] = box.map((metres) => Math.floor(metres / SQUARE));
    if ((right - left + 1) * (top - bottom + 1) < this.#wanted.size) {
      return [...squaresOf(box)].some(([column, row]) => this.#wanted.has(column * ROW_LENGTH + row));
    }
    for (const key of this.#wanted) {
      const column = Math.round(key / ROW_LENGTH);
      const row = key - column * ROW_LENGTH;
      if (column >= left && column <= right && row >= bottom && row <= top) return true;
    }
    return false;
  }

  add({ positions, classes, pierced }: PointBatch): void {
    for (let i = 0; i < classes.length; i++) {
      const column = Math.floor(positions[3 * i] / SQUARE);
      const row = Math.floor(positions[3 * i + 1] / SQUARE);
      const key = column * ROW_LENGTH + row;
      if (!this.#wanted.has(key) || classes[i] === CLASSES.lowNoise || classes[i] === CLASSES.highNoise) continue;
      let run = this.#waiting.get(key);
      if (!run) {
        run = [];
        this.#waiting.set(key, run);
      }
      const tag = classes[i] + PIERCED * pierced[i];
      run.push(positions[3 * i] - column * SQUARE, positions[3 * i + 1] - row * SQUARE, positions[3 * i + 2], tag);
      this.hasBuildingClass ||= classes[i] === CLASSES.building;
      this.count++;
    }
    if (this.count - this.#flushed > MOST_WAITING) this.#flush();
  }

  around(plot: Plot, metres: number): PointBatch {
    const box = boxOfRings([plot.box], metres);
    const [originX, originY] = plot.origin;
    this.#flush();
    const select = this.#database
      .prepare<[number], Buffer>('SELECT points FROM runs WHERE square = ? ORDER BY rowid')
      .pluck();
    const positions: number[] = [];
    const tags: number[] = [];
    for (const [column, row] of squaresOf(box)) {
      for (const bytes of select.iterate(column * ROW_LENGTH + row)) {
        const run = new Float32Array(new Uint8Array(bytes).buffer);
        for (let i = 0; i < run.length; i += FIELDS) {
          const x = run[i] + column * SQUARE;
          const y = run[i + 1] + row * SQUARE;
          if (x < box[0] || y < box[1] || x > box[2] || y > box[3]) continue;
          positions.push(x - originX, y - originY, run[i + 2]);
          tags.push(run[i + 3]);
        }
      }
    }
    return {
      positions: new Float64Array(positions),
      classes: new Uint8Array(tags.map((tag) => tag % PIERCED)),
      pierced: new Uint8Array(tags.map((tag) => tag / PIERCED)),
    };
  }

  close(): void {
    this.#database.close();
  }

  #flush(): void {
    if (this.#waiting.size === 0) return;
    const insert = this.#database.prepare('INSERT INTO runs VALUES (?, ?)');
    for (const [key, run] of this.#waiting) insert.run(key, Buffer.from(new Float32Array(run).buffer));
    this.#waiting.clear();
    this.#flushed = this.count;
  }
}

function* squaresOf(box: Box): Iterable<[column: number, row: number]> {
  const [left, bottom, right, top] = box.map((metres) => Math.floor(metres / SQUARE));
  for (let column = left; column <= right; column++) for (let row = bottom; row <= top; row++) yield [column, row];
}
