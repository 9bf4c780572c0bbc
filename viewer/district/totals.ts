import type { TableRow } from '../../src/server/api.ts';
import { frameAround, toLocal } from '../../tiler/geo/local-frame.ts';
import { untanglePolygon } from '../../tiler/geometry/clip.ts';
import { polygonArea } from '../../tiler/geometry/ring.ts';

/** Areas are in square metres, heights in metres. */
export interface Totals {
  area: number;
  buildings: number;
  footprint: number;
  floorArea: number;
  /** The buildings whose storeys are estimated from their height. */
  estimated: number;
  histogram: Bin[];
}

export interface Bin {
  from: number;
  /** Absent for the last bin, if it gathers a few buildings that tower over the rest. */
  below?: number;
  buildings: number;
}

const MAX_BINS = 12;
const BIN_METRES = [1, 2, 3, 5, 10, 20, 25, 50, 100];
/** The share of the buildings that the even bins must reach. */
const EVEN_SHARE = 0.98;

/** Adds up a district's rows as they arrive, and keeps only their heights. */
export class Tally {
  readonly #sums = { footprint: 0, floorArea: 0, estimated: 0 };
  readonly #heights: number[] = [];
  readonly #area: number;

  /** `polygon` is lon, lat, lon, lat, ... */
  constructor(polygon: number[]) {
    this.#area = areaOf(polygon);
  }

  get buildings(): number {
    return this.#heights.length;
  }

  add(rows: TableRow[]): void {
    for (const { height, measures } of rows) {
      this.#heights.push(height);
      this.#sums.footprint += measures?.footprint ?? 0;
      this.#sums.floorArea += measures?.floorArea ?? 0;
      if (!measures?.storeysGiven) this.#sums.estimated++;
    }
  }

  totals(): Totals {
    return { area: this.#area, buildings: this.buildings, ...this.#sums, histogram: histogramOf(this.#heights) };
  }
}

function areaOf(polygon: number[]): number {
  const lats = polygon.filter((_, i) => i % 2);
  const [west, south, north] = [polygon[0], Math.min(...lats), Math.max(...lats)];
  const frame = frameAround({ west, east: west, south, north, base: 0, top: 0 });
  return untanglePolygon([toLocal(frame, polygon, 2)]).reduce((sum, piece) => sum + polygonArea(piece), 0);
}

function histogramOf(heights: number[]): Bin[] {
  if (!heights.length) return [];
  const sorted = Float64Array.from(heights).sort();
  const [usual, tallest] = [sorted[Math.ceil(EVEN_SHARE * sorted.length) - 1], sorted[sorted.length - 1]];
  const step = BIN_METRES.find((metres) => usual < metres * (MAX_BINS - 1)) ?? Math.ceil(usual / (MAX_BINS - 2));
  const count = Math.min(Math.floor(tallest / step) + 1, MAX_BINS);
  const bins = Array.from({ length: count }, (_, i): Bin => ({ from: i * step, below: (i + 1) * step, buildings: 0 }));
  for (const height of sorted) bins[Math.min(Math.max(Math.floor(height / step), 0), count - 1)].buildings++;
  if (tallest >= count * step) bins[count - 1].below = undefined;
  return bins;
}
