import { containsPoint, polygonArea } from '../../geometry/ring.ts';
import type { Polygon } from '../../model/building.ts';
import { CLASSES, type PointBatch } from '../points/las/points.ts';
import type { Ground } from './ground.ts';

/** Metres around a footprint in which its ground is looked for. */
export const SURROUNDINGS = 5;
/** Without a class, a point this low is ground, a hedge or a car. */
const LEAST_HEIGHT = 1.7;
/** Points closer than this add time and no shape. */
const FINEST_SPACING = 0.2;
/** The least height of anything that is made. */
export const PLINTH = 0.5;
const MOST_POINTS = 60_000;
/** Makes one key of a column and a row. */
const ROW = 2 ** 20;

/** What a cloud says about one footprint. */
export interface Survey {
  ground: Ground;
  /** x, y, z, x, ... of all that may be the building. */
  points: Float64Array;
  /** The same, thinned, and without what lies under something else if the classes rule out trees. */
  surface: Float64Array;
  /** Where the ground shows far from any roof point, as under a wing that was built after the scan; at plinth height. */
  bare: Float64Array;
  /** Whether the points are the building's by their class. */
  isClassified: boolean;
}

/** `hasBuildingClass` says whether the cloud uses that class anywhere: if so, its other classes are no roofs. */
export function survey(outline: Polygon, cloud: PointBatch, ground: Ground, hasBuildingClass: boolean): Survey {
  const { positions, classes, pierced } = cloud;
  const inside = [...classes.keys()].filter((i) => containsPoint(outline, positions[3 * i], positions[3 * i + 1]));
  const classified = inside.filter((i) => classes[i] === CLASSES.building);
  const mayBeRoof = (kind: number): boolean =>
    hasBuildingClass
      ? kind <= CLASSES.unassigned || kind === CLASSES.building
      : kind !== CLASSES.ground && kind !== CLASSES.water;
  const unclassified = inside.filter(
    (i) => mayBeRoof(classes[i]) && !pierced[i] && positions[3 * i + 2] > ground.height + LEAST_HEIGHT,
  );
  const isClassified = classified.length > unclassified.length / 5;
  const chosen = isClassified ? classified : unclassified;
  const spacing = Math.max(FINEST_SPACING, Math.sqrt(polygonArea(outline) / MOST_POINTS));
  const gather = (members: number[]): Float64Array =>
    Float64Array.from({ length: 3 * members.length }, (_, n) => positions[3 * members[Math.floor(n / 3)] + (n % 3)]);
  const low = inside.filter((i) => positions[3 * i + 2] < ground.height + PLINTH);
  const bare = thin(positions, awayFrom(positions, low, chosen), spacing, true);
  return {
    ground,
    bare: gather(bare).map((value, n) => (n % 3 === 2 ? ground.height + PLINTH : value)),
    points: gather(chosen),
    surface: gather(thin(positions, chosen, spacing, isClassified)),
    isClassified,
  };
}

/** The members that have none of `others` within about half a metre, seen from above. */
function awayFrom(positions: Float64Array, members: number[], others: number[]): number[] {
  const keyOf = (i: number): number => Math.floor(2 * positions[3 * i]) * ROW + Math.floor(2 * positions[3 * i + 1]);
  const taken = new Set(others.map(keyOf));
  return members.filter((i) => [-ROW, 0, ROW].every((dx) => [-1, 0, 1].every((dy) => !taken.has(keyOf(i) + dx + dy))));
}

/** One point for each small cube; with `isTopOnly`, none that has another well above it, as on a wall. */
function thin(positions: Float64Array, members: number[], spacing: number, isTopOnly: boolean): number[] {
  const stepOf = (i: number, axis: number): number => Math.floor(positions[3 * i + axis] / spacing);
  const columns = new Map<number, number[]>();
  for (const i of members.toSorted((a, b) => positions[3 * b + 2] - positions[3 * a + 2])) {
    const key = stepOf(i, 0) * ROW + stepOf(i, 1);
    const column = columns.get(key);
    if (!column) columns.set(key, [i]);
    else if (!isTopOnly && positions[3 * column[column.length - 1] + 2] - positions[3 * i + 2] > 2 * spacing)
      column.push(i);
  }
  return [...columns.values()].flat();
}
