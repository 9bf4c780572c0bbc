import { type FacadeBox, isElement, partsOfFacade } from '../../../grammar/derive/facade-parts.ts';
import type { Facade, FacadeTree } from '../../../grammar/derive/facade-tree.ts';
import { clamp, toCentimetre } from '../statistics.ts';
import { dressedFloor, isRunning, mapElements, type Projection, recessed, type Sighting } from './dress-floor.ts';
import { floorsOf, stacked } from './floors.ts';

/** What the parser does not look for, in metres from the wall's lower left. */
export interface Details {
  railings: Projection[];
  cornices: Projection[];
  /** The height at which the roof begins. */
  eaves?: number;
  recessOf?(opening: FacadeBox): number | undefined;
}

const LOWEST_FLOOR = 0.5;
const topOf = (box: FacadeBox): number => box.y + box.height;

/**
 * Puts the details into a parsed tree, and ends it at the eaves. A band runs along the edge of its region, so the lines
 * between floors move to the balconies and cornices, while the openings stay where they are.
 */
export function dressed(facade: Facade, details: Details): Facade {
  const { width, height, tree } = facade;
  const { railings, cornices, eaves = height } = details;
  if (railings.length + cornices.length === 0 && eaves >= height) {
    return { ...facade, tree: mapElements(tree, sightingsOf(tree, { x: 0, y: 0, width, height }, details), recessed) };
  }
  let foot = 0;
  const floors = floorsOf(tree, height)
    .map((floor) => {
      const region = { x: 0, y: foot, width, height: floor.height };
      foot += floor.height;
      const sightings = sightingsOf(floor.tree, region, details);
      // One that holds several storeys side by side cannot be stretched without moving their windows.
      const isRigid = sightings.some((sighting) => sighting.height < floor.height - 0.01);
      return { ...region, tree: floor.tree, sightings, isRigid };
    })
    .filter(
      ({ y, sightings }, i) =>
        !i ||
        (y < eaves && !(sightings.length && sightings.every(({ opening }) => opening.y + opening.height / 2 > eaves))),
    );

  const corniceAbove = (i: number): Projection | undefined => {
    const [floor, next] = [floors[i], floors[i + 1]];
    const from = Math.max(floor.y + LOWEST_FLOOR, ...floor.sightings.map(({ opening }) => topOf(opening)));
    const to = Math.min(
      next ? topOf(next) - LOWEST_FLOOR : Infinity,
      ...(next?.sightings ?? []).map(({ opening }) => opening.y),
    );
    return cornices.find(
      (cornice) => topOf(cornice) > from && topOf(cornice) <= to && (next || eaves - topOf(cornice) < 1),
    );
  };
  const lines = [0];
  for (const [i, floor] of floors.entries()) {
    const next = floors[i + 1];
    const feet = (next?.sightings ?? []).flatMap(({ railing }) => railing?.y ?? []);
    const cornice = corniceAbove(i);
    let wanted = Math.min(cornice ? topOf(cornice) : topOf(floor), ...feet);
    if (next?.sightings.some(({ railing }) => isRunning(railing, next.sightings))) wanted = Math.min(...feet);
    const least = Math.max(
      lines[i] + Math.min(LOWEST_FLOOR, floor.height),
      ...floor.sightings.map(({ opening }) => topOf(opening)),
    );
    lines.push(floor.isRigid || next?.isRigid ? topOf(floor) : Math.max(next ? wanted : eaves, least));
  }

  const [ground, ...upper] = floors.map((floor, i) => {
    const inner = floor.isRigid
      ? mapElements(floor.tree, floor.sightings, byVote)
      : dressedFloor(floor.tree, floor.sightings, lines[i], width);
    const cornice = corniceAbove(i);
    const band: FacadeTree | undefined = cornice && {
      kind: 'band',
      band: 'cornice',
      height: clamp(Math.round(10 * cornice.height) / 10, 0.1, 0.5),
      tree: inner,
    };
    return { height: lines[i + 1] - lines[i], tree: band ?? inner };
  });
  return {
    width,
    height: toCentimetre(lines[floors.length]),
    tree: upper.length
      ? { kind: 'groundRow', height: toCentimetre(ground.height), ground: ground.tree, upper: stacked(upper) }
      : ground.tree,
  };
}

function byVote(occurrences: Sighting[]): Sighting['node'] {
  const railed = occurrences.filter(({ railing }) => railing).length;
  return { ...recessed(occurrences), ...(2 * railed > occurrences.length && { balcony: true }) };
}

function sightingsOf(tree: FacadeTree, region: FacadeBox, { railings, recessOf }: Details): Sighting[] {
  return partsOfFacade(tree, region.width, region.height).flatMap(({ node, opening: inFloor, ...part }) => {
    if (!inFloor || !isElement(node)) return [];
    const opening = { ...inFloor, y: inFloor.y + region.y };
    const middle = opening.x + opening.width / 2;
    const railing = railings.find(
      ({ x, y, width, height }) =>
        middle > x && middle < x + width && opening.y > y - 0.6 && opening.y < y + height + 0.6,
    );
    return {
      ...part,
      node,
      opening,
      depth: recessOf?.(opening),
      railing: node.kind === 'window' ? railing : undefined,
    };
  });
}
