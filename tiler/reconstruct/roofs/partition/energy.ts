import Flatbush from 'flatbush';
import { containsPoint, distanceToOutline, signedArea } from '../../../geometry/ring.ts';
import { boxOfRings } from '../box.ts';
import { heightAt, offsetOf, type Patch, quantile } from '../planes/plane.ts';
import type { Scatter } from '../planes/scatter.ts';
import type { Cells } from './cells.ts';

/** An edge that a cell shares with another. */
export interface Seam {
  other: number;
  from: number;
  to: number;
  length: number;
}

/** Metres beyond which a point counts no more against a plane. */
const MOST_MISFIT = 2;
/** What a metre of edge costs, and what it costs more where the roof steps. */
const [EDGE_COST, STEP_COST] = [0.03, 0.07];
/** Metres by which a plane may rise above its points or sink below them for free, and around them in which it is tried. */
const [FREE_RISE, REACH] = [0.4, 4];
const LEAST_HEIGHT = 0.3;
const FORBIDDEN = 1e6;

/** What it costs to roof cells with planes, in cubic metres: the volume between points and roof, plus the edges. */
export class Energy {
  readonly seams: Seam[][];
  readonly areas: number[];
  readonly #cells: Cells;
  readonly #patches: Patch[];
  readonly #scatter: Scatter;
  readonly #limits: { ground: number; top: number; smoothing: number };
  readonly #index: Flatbush;
  readonly #members: number[][];
  /** The most that each point counts against a plane above it: near the outline, it is as likely of the wall. */
  readonly #mostBelow: Float64Array;
  readonly #spans: [lowest: number, highest: number][];

  /** Only the points in `evidence` count. A patch without points is the fallback, which may go anywhere. */
  constructor(cells: Cells, patches: Patch[], scatter: Scatter, evidence: number[], ground: number, smoothing: number) {
    const { points } = scatter;
    const rings = cells.rings.map((_, cell) => cells.ringOf(cell));
    [this.#cells, this.#patches, this.#scatter] = [cells, patches, scatter];
    this.areas = rings.map(signedArea);
    this.seams = cells.rings.map((_, cell) => seamsOf(cells, cell));
    this.#index = new Flatbush(rings.length);
    for (const ring of rings) this.#index.add(...boxOfRings([ring]));
    this.#index.finish();
    this.#members = rings.map(() => []);
    this.#mostBelow = new Float64Array(points.length / 3);
    for (const i of evidence) {
      const [x, y] = [points[3 * i], points[3 * i + 1]];
      const cell = this.#index.search(x, y, x, y).find((near) => containsPoint([rings[near]], x, y));
      if (cell !== undefined) this.#members[cell].push(i);
      this.#mostBelow[i] = Math.min(2 * distanceToOutline(cells.outline, x, y), MOST_MISFIT);
    }
    this.#spans = patches.map(({ plane, members }) => {
      const heights = members.length ? members.map((i) => points[3 * i + 2]) : [plane.c];
      return [quantile(heights, 0), quantile(heights, 1)];
    });
    this.#limits = { ground, top: Math.max(...this.#spans.map(([, highest]) => highest)), smoothing };
  }

  /** The cells for which a patch is worth trying. */
  cellsNear(patch: number): number[] {
    const { points } = this.#scatter;
    const places = this.#patches[patch].members.flatMap((i) => [points[3 * i], points[3 * i + 1]]);
    return places.length ? this.#index.search(...boxOfRings([places], REACH)) : [...this.areas.keys()];
  }

  ofCell(cell: number, patch: number): number {
    const { points, density } = this.#scatter;
    const { corners, rings } = this.#cells;
    const { plane, members } = this.#patches[patch];
    const [lowest, highest] = this.#spans[patch];
    let stray = 0;
    for (const corner of rings[cell]) {
      const z = heightAt(plane, corners[2 * corner], corners[2 * corner + 1]);
      if (members.length && (z < this.#limits.ground + LEAST_HEIGHT || z > this.#limits.top + 2)) return FORBIDDEN;
      stray = Math.max(stray, z - highest - FREE_RISE, lowest - z - FREE_RISE);
    }
    let misfit = 0;
    for (const i of this.#members[cell]) {
      const offset = offsetOf(plane, points, i);
      misfit += Math.min(Math.abs(offset), offset < 0 ? this.#mostBelow[i] : MOST_MISFIT);
    }
    return misfit / density + this.areas[cell] * (members.length ? 0.3 * stray : 0.5);
  }

  /** A metric on patches, as alpha-expansion needs. */
  ofSeam({ from, to, length }: Seam, first: number, second: number): number {
    if (first === second) return 0;
    const { corners } = this.#cells;
    const gapAt = (i: number): number =>
      Math.abs(
        heightAt(this.#patches[first].plane, corners[2 * i], corners[2 * i + 1]) -
          heightAt(this.#patches[second].plane, corners[2 * i], corners[2 * i + 1]),
      );
    const step = Math.min(Math.sqrt(gapAt(from) + gapAt(to)), 1);
    return this.#limits.smoothing * length * (EDGE_COST + STEP_COST * step);
  }
}

function seamsOf(cells: Cells, cell: number): Seam[] {
  const { corners, rings } = cells;
  return rings[cell].flatMap((from, i, ring) => {
    const to = ring[(i + 1) % ring.length];
    const other = cells.leftOf(to, from);
    const length = Math.hypot(corners[2 * to] - corners[2 * from], corners[2 * to + 1] - corners[2 * from + 1]);
    return other === undefined ? [] : { other, from, to, length };
  });
}
