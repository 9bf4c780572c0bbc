import { containsPoint } from '../../../geometry/ring.ts';
import type { Polygon, Ring } from '../../../model/building.ts';
import { boxOfRings } from '../box.ts';
import type { Line } from './lines.ts';

/** A corner this near to a line is on it, so no edge is so short that millimetres could not tell its ends apart. */
const SNAP = 0.004;
const KEY_BASE = 2 ** 26;

/** A footprint cut into convex cells. Neighbours share their corners, so there are no cracks to mend later. */
export class Cells {
  readonly outline: Polygon;
  /** x, y, x, ... */
  readonly corners: number[];
  /** Corner indices, counter-clockwise. */
  rings: number[][] = [[0, 1, 2, 3]];
  readonly #owners = new Map<number, number>();

  constructor(outline: Polygon, walls: Line[]) {
    const [west, south, east, north] = boxOfRings(outline, 1);
    this.outline = outline;
    this.corners = [west, south, east, south, east, north, west, north];
    this.#register(0);
    // Past its ends, a wall also cuts the slivers that nearly straight corners leave.
    for (const wall of walls) this.cut({ ...wall, from: wall.from - 5 * SNAP, to: wall.to + 5 * SNAP });
    this.rings = this.rings.filter((_, cell) => containsPoint(outline, ...this.centreOf(cell)));
    this.#owners.clear();
    for (const cell of this.rings.keys()) this.#register(cell);
  }

  /** The cell on the left of an edge. */
  leftOf(from: number, to: number): number | undefined {
    return this.#owners.get(from * KEY_BASE + to);
  }

  ringOf(cell: number): Ring {
    return this.rings[cell].flatMap((corner) => [this.corners[2 * corner], this.corners[2 * corner + 1]]);
  }

  centreOf(cell: number): [x: number, y: number] {
    const ring = this.rings[cell];
    const mean = (axis: number): number => ring.reduce((sum, i) => sum + this.corners[2 * i + axis], 0) / ring.length;
    return [mean(0), mean(1)];
  }

  /** Halves every cell that the line's stretch enters. */
  cut({ angle, offset, from, to }: Line): void {
    const { corners } = this;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const across = (i: number): number => cos * corners[2 * i + 1] - sin * corners[2 * i] - offset;
    const along = (i: number): number => cos * corners[2 * i] + sin * corners[2 * i + 1];
    const isLeft = (i: number): boolean => across(i) > SNAP;
    const isRight = (i: number): boolean => across(i) < -SNAP;
    for (let cell = this.rings.length - 1; cell >= 0; cell--) {
      const ring = this.rings[cell];
      if (!ring.some(isLeft) || !ring.some(isRight)) continue;
      const crossings = crossingsOf(ring, across);
      const places = crossings.map(({ a, b, share }) => along(a) + share * (along(b) - along(a)));
      if (places.length !== 2 || Math.max(...places) < from + SNAP || Math.min(...places) > to - SNAP) continue;
      const ends = crossings.map(({ a, b, share }) => (a === b ? a : this.#splitEdge(a, b, share)));
      const [first, second] = ends.map((corner) => ring.indexOf(corner)).sort((a, b) => a - b);
      this.rings[cell] = ring.slice(first, second + 1);
      this.rings.push([...ring.slice(second), ...ring.slice(0, first + 1)]);
      this.#register(cell);
      this.#register(this.rings.length - 1);
    }
  }

  #splitEdge(a: number, b: number, share: number): number {
    const { corners } = this;
    const between = (axis: number): number => corners[2 * a + axis] * (1 - share) + corners[2 * b + axis] * share;
    const middle = corners.push(between(0), between(1)) / 2 - 1;
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      const cell = this.leftOf(from, to);
      if (cell === undefined) continue;
      this.#owners.delete(from * KEY_BASE + to);
      this.rings[cell].splice(this.rings[cell].indexOf(from) + 1, 0, middle);
      this.#register(cell);
    }
    return middle;
  }

  #register(cell: number): void {
    const ring = this.rings[cell];
    for (const [i, corner] of ring.entries()) this.#owners.set(corner * KEY_BASE + ring[(i + 1) % ring.length], cell);
  }
}

/** Where a ring changes sides: at a share of the edge from `a` to `b`, or at a corner, which is then both. */
function crossingsOf(ring: number[], across: (corner: number) => number): { a: number; b: number; share: number }[] {
  const clear = [...ring.keys()].filter((i) => Math.abs(across(ring[i])) > SNAP);
  return clear.flatMap((start, n) => {
    const end = clear[(n + 1) % clear.length];
    const [a, b] = [ring[start], ring[end]];
    if (across(a) * across(b) > 0) return [];
    const between = end > start ? ring.slice(start + 1, end) : [...ring.slice(start + 1), ...ring.slice(0, end)];
    const [nearest] = between.sort((p, q) => Math.abs(across(p)) - Math.abs(across(q)));
    return nearest === undefined
      ? { a, b, share: across(a) / (across(a) - across(b)) }
      : { a: nearest, b: nearest, share: 0 };
  });
}
