import { type Box, footOf } from '../box.ts';
import { median } from '../statistics.ts';

/** Windows side by side, from the left, with the rows at which they typically begin and end. */
export interface Storey {
  windows: Box[];
  top: number;
  foot: number;
}

/** From the top down. */
export function storeysOf(windows: Box[]): Storey[] {
  const rows: Box[][] = [];
  for (const window of windows.toSorted((a, b) => a.y + a.height / 2 - b.y - b.height / 2)) {
    const row = rows.at(-1);
    if (row && window.y + window.height / 3 < footOf(row[0])) row.push(window);
    else rows.push([window]);
  }
  return rows.map((row) => ({
    windows: row.sort((a, b) => a.x - b.x),
    top: median(row.map(({ y }) => y)),
    foot: median(row.map(footOf)),
  }));
}

/** Joins the stretches that have a railing, which follow each other from the left, into one box for each balcony. */
export function joined<T extends Box>(stretches: (T | undefined)[]): T[] {
  const runs: T[] = [];
  for (const [i, stretch] of stretches.entries()) {
    if (!stretch) continue;
    if (stretches[i - 1]) runs[runs.length - 1].width = stretch.x + stretch.width - runs[runs.length - 1].x;
    else runs.push({ ...stretch });
  }
  return runs;
}

/** A storey cut from the left into a pier, a window, a pier and so on, between two rows. */
export function stretchesOf({ windows }: Storey, wallWidth: number, top: number, height: number): Box[] {
  const edges = [0, ...windows.flatMap(({ x, width }) => [x, x + width]), wallWidth];
  return edges.slice(1).map((right, i) => ({ x: edges[i], y: top, width: Math.max(right - edges[i], 0), height }));
}
