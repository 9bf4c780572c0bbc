import { containsPoint } from '../../../geometry/ring.ts';
import type { Polygon } from '../../../model/building.ts';
import { KdTree } from '../../points/kd-tree.ts';
import { boxOfRings } from '../box.ts';
import type { Patch } from './plane.ts';
import type { Scatter } from './scatter.ts';

/** Where two patches meet, seen from above: x, y, x, ... at even steps. */
export interface Frontier {
  patches: [number, number];
  samples: number[];
}

const MOST_SAMPLES = 250_000;

/** Gives each place of a footprint to the patch that has the nearest point, seen from above. */
export class Territory {
  /** Metres between samples. */
  readonly step: number;
  readonly #outline: Polygon;
  readonly #owners: number[];
  readonly #tree: KdTree;
  readonly #query = new Float64Array(3);

  constructor(patches: Patch[], { points, density }: Scatter, outline: Polygon) {
    const [west, south, east, north] = boxOfRings(outline);
    this.step = Math.max(0.2, 0.6 / Math.sqrt(density), Math.sqrt(((east - west) * (north - south)) / MOST_SAMPLES));
    this.#outline = outline;
    this.#owners = patches.flatMap(({ members }, patch) => members.map(() => patch));
    const places = new Float64Array(3 * this.#owners.length);
    for (const [n, i] of patches.flatMap(({ members }) => members).entries())
      places.set(points.subarray(3 * i, 3 * i + 2), 3 * n);
    this.#tree = new KdTree(places);
  }

  ownerAt(x: number, y: number): number {
    this.#query[0] = x;
    this.#query[1] = y;
    return this.#owners[this.#tree.nearest(this.#query, 0)[0]];
  }

  frontiers(): Frontier[] {
    const { step } = this;
    const [west, south, east, north] = boxOfRings(this.#outline);
    const frontiers = new Map<string, Frontier>();
    const note = (a: number | undefined, b: number | undefined, x: number, y: number): void => {
      if (a === undefined || b === undefined || a === b) return;
      const patches: [number, number] = a < b ? [a, b] : [b, a];
      const frontier = frontiers.get(patches.join()) ?? { patches, samples: [] };
      frontiers.set(patches.join(), frontier);
      frontier.samples.push(x, y);
    };
    let below: (number | undefined)[] = [];
    for (let y = south + step / 2; y < north; y += step) {
      const row: typeof below = [];
      for (let x = west + step / 2; x < east; x += step) {
        const owner = containsPoint(this.#outline, x, y) ? this.ownerAt(x, y) : undefined;
        note(owner, row.at(-1), x - step / 2, y);
        note(owner, below[row.length], x, y - step / 2);
        row.push(owner);
      }
      below = row;
    }
    return [...frontiers.values()];
  }
}
