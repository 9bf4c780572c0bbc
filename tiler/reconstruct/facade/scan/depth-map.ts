import type { Size } from '../box.ts';
import { clamp, median } from '../statistics.ts';
import type { Point3, WallCloud } from './wall-frame.ts';

/** The wall as cells, in rows from the top, with the points that fall in each. */
export interface DepthMap extends Size {
  cloud: WallCloud;
  cellsPerMetre: number;
  /** Points on the wall's plane, or on mouldings just before it. */
  onWall: Float32Array;
  /** Points behind the plane: reveals, frames and glass. */
  behind: Float32Array;
  /** The cell of a place on the wall, or -1. */
  cellAt(x: number, y: number): number;
}

/** What stands out farther is in the way, and what lies deeper is a room seen through a window. */
export const MOULDING_DEPTH = 0.35;
export const RECESS_DEPTH = 0.8;
const POINTS_PER_CELL = 2.5;
const FINEST_CELL = 0.06;
const MOST_CELLS = 250_000;

export function leastRecessOf({ noise }: WallCloud): number {
  return Math.max(2.5 * noise, 0.04);
}

export function depthMapOf(cloud: WallCloud): DepthMap {
  const near = cloud.points.filter(([, , z]) => z > -RECESS_DEPTH && z < MOULDING_DEPTH);
  const side = Math.max(
    Math.sqrt(POINTS_PER_CELL / densityOf(near)),
    Math.sqrt((cloud.width * cloud.height) / MOST_CELLS),
    FINEST_CELL,
  );
  const [width, height] = [cloud.width, cloud.height].map((metres) => Math.max(Math.round(metres / side), 1));
  const cellAt = (x: number, y: number): number => {
    if (!(x >= 0 && y >= 0 && x < cloud.width && y < cloud.height)) return -1;
    const row = clamp(Math.floor((1 - y / cloud.height) * height), 0, height - 1);
    return row * width + Math.floor((x / cloud.width) * width);
  };
  const [onWall, behind] = [new Float32Array(width * height), new Float32Array(width * height)];
  const leastRecess = leastRecessOf(cloud);
  for (const [x, y, z] of near) {
    const cell = cellAt(x, y);
    if (cell >= 0) (z < -leastRecess ? behind : onWall)[cell]++;
  }
  return { cloud, width, height, cellsPerMetre: width / cloud.width, onWall, behind, cellAt };
}

/** Points in a typical square metre that has any. */
function densityOf(points: Point3[]): number {
  const counts = new Map<number, number>();
  for (const [x, y] of points) {
    const square = Math.floor(x) * 4096 + Math.floor(y);
    counts.set(square, (counts.get(square) ?? 0) + 1);
  }
  return median([...counts.values()]);
}
