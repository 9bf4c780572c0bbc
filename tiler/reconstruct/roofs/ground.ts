import { distanceToOutline } from '../../geometry/ring.ts';
import type { Polygon } from '../../model/building.ts';
import { CLASSES, type PointBatch } from '../points/las/points.ts';
import { quantile } from './planes/plane.ts';

export interface Ground {
  height: number;
  /** The cloud has only buildings here. */
  isGuessed?: boolean;
}

/** Metres from the walls within which ground points are preferred. */
const CLOSE = 2;
const ENOUGH_POINTS = 10;
const STOREY = 3;

export function hasGroundClass({ classes }: PointBatch): boolean {
  return classes.includes(CLASSES.ground);
}

/** Low among the ground near the walls, so that a building meets a slope on its downhill side. The cloud needs a point. */
export function groundOf(outline: Polygon, { positions, classes }: PointBatch): Ground {
  const all = [...classes.keys()];
  const heightsOf = (members: number[]): Float64Array => Float64Array.from(members, (i) => positions[3 * i + 2]).sort();
  const classified = all.filter((i) => classes[i] === CLASSES.ground);
  if (classified.length > 0) {
    const close = classified.filter((i) => distanceToOutline(outline, positions[3 * i], positions[3 * i + 1]) < CLOSE);
    return { height: quantile(heightsOf(close.length >= ENOUGH_POINTS ? close : classified), 0.1) };
  }
  const heights = heightsOf(all.filter((i) => classes[i] !== CLASSES.building));
  if (heights.length === 0) {
    // Points on walls may reach the ground; otherwise it is a storey under the eaves.
    const building = heightsOf(all);
    return { height: Math.min(building[0], quantile(building, 0.1) - STOREY), isGuessed: true };
  }
  // The lowest layer that is more than a few stray echoes.
  const crowd = Math.min(Math.ceil(heights.length / 100), 50);
  const floor = heights.find((z, i) => heights[i + crowd] - z < 0.3) ?? heights[0];
  return {
    height: quantile(
      heights.filter((z) => z >= floor && z < floor + 1),
      0.25,
    ),
  };
}
