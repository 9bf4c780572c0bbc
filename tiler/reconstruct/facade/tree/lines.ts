import type { FacadeBox } from '../../../grammar/derive/facade-parts.ts';
import type { FacadeTree } from '../../../grammar/derive/facade-tree.ts';
import { isRunning, type Projection, type Sighting } from './dress-floor.ts';

export interface SightedFloor extends FacadeBox {
  tree: FacadeTree;
  sightings: Sighting[];
  /** One that holds several storeys side by side cannot be stretched without moving their windows. */
  isRigid: boolean;
}

export const LOWEST_FLOOR = 0.5;
const topOf = (box: FacadeBox): number => box.y + box.height;

/** For each floor, the cornice between its openings and the next floor's, or just below the eaves. */
export function cornicesAbove(
  floors: SightedFloor[],
  cornices: Projection[],
  eaves: number,
): (Projection | undefined)[] {
  return floors.map((floor, i) => {
    const next = floors[i + 1];
    const from = Math.max(floor.y + LOWEST_FLOOR, ...floor.sightings.map(({ opening }) => topOf(opening)));
    const to = Math.min(
      next ? topOf(next) - LOWEST_FLOOR : Infinity,
      ...(next?.sightings ?? []).map(({ opening }) => opening.y),
    );
    return cornices.find(
      (cornice) => topOf(cornice) > from && topOf(cornice) <= to && (next || eaves - topOf(cornice) < 1),
    );
  });
}

/** The heights at which the floors meet, from the ground to the eaves. No line cuts an opening. */
export function linesOf(floors: SightedFloor[], cornices: (Projection | undefined)[], eaves: number): number[] {
  const lines = [0];
  for (const [i, floor] of floors.entries()) {
    const next = floors[i + 1];
    const feet = (next?.sightings ?? []).flatMap(({ railing }) => railing?.y ?? []);
    const cornice = cornices[i];
    let wanted = Math.min(cornice ? topOf(cornice) : topOf(floor), ...feet);
    if (next?.sightings.some(({ railing }) => isRunning(railing, next.sightings))) wanted = Math.min(...feet);
    const least = Math.max(
      lines[i] + Math.min(LOWEST_FLOOR, floor.height),
      ...floor.sightings.map(({ opening }) => topOf(opening)),
    );
    lines.push(floor.isRigid || next?.isRigid ? topOf(floor) : Math.max(next ? wanted : eaves, least));
  }
  return lines;
}
