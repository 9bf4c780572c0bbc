import { type FacadeBox, isElement, partsOfFacade } from '../../../grammar/derive/facade-parts.ts';
import type { Facade, FacadeTree } from '../../../grammar/derive/facade-tree.ts';
import { clamp, toCentimetre } from '../statistics.ts';
import { dressedFloor, mapElements, type Projection, recessed, type Sighting } from './dress-floor.ts';
import { floorsOf, stacked } from './floors.ts';
import { cornicesAbove, LOWEST_FLOOR, linesOf } from './lines.ts';

/** What the parser does not look for, in metres from the wall's lower left. */
export interface Details {
  railings: Projection[];
  cornices: Projection[];
  /** The height at which the roof begins. */
  eaves?: number;
  recessOf?(opening: FacadeBox): number | undefined;
}

/** A cornice between two floors stands out less than the one that crowns the wall. */
const STRING_COURSE_DEPTH = 0.15;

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
      const isRigid = sightings.some((sighting) => sighting.height < floor.height - 0.01);
      return { ...region, tree: floor.tree, sightings, isRigid };
    })
    .filter(
      ({ y, sightings }, i) =>
        !i ||
        (y < eaves && !(sightings.length && sightings.every(({ opening }) => opening.y + opening.height / 2 > eaves))),
    );

  // A balcony never stands on the ground: the floor below it had no openings that the parser could see.
  const lowest = Math.min(...floors[0].sightings.flatMap(({ railing }) => railing?.y ?? []));
  if (lowest > LOWEST_FLOOR && lowest < Infinity && !floors[0].isRigid) {
    floors.unshift({ ...floors[0], height: lowest, tree: { kind: 'wall' }, sightings: [] });
  }

  const crowns = cornicesAbove(floors, cornices, eaves);
  const lines = linesOf(floors, crowns, eaves);
  const [ground, ...upper] = floors.map((floor, i) => {
    const inner = floor.isRigid
      ? mapElements(floor.tree, floor.sightings, byVote)
      : dressedFloor(floor.tree, floor.sightings, lines[i], width);
    const cornice = crowns[i];
    const band: FacadeTree | undefined = cornice && {
      kind: 'band',
      band: 'cornice',
      height: clamp(Math.round(10 * cornice.height) / 10, 0.1, 0.5),
      depth: i + 1 < floors.length ? STRING_COURSE_DEPTH : undefined,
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
