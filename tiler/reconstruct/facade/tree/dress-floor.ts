import { type FacadeBox, type FacadePart, isElement } from '../../../grammar/derive/facade-parts.ts';
import type { FacadeElement, FacadeTree } from '../../../grammar/derive/facade-tree.ts';
import { median, toCentimetre } from '../statistics.ts';
import { mapChildren, runsOf } from './floors.ts';

/** A balcony's railing or a cornice, with the metres by which it stands out if they are known. */
export type Projection = FacadeBox & { depth?: number };

/** One occurrence of an element, with what was seen there. */
export interface Sighting extends FacadePart {
  node: FacadeElement;
  opening: FacadeBox;
  depth?: number;
  railing?: Projection;
}

/** Replaces each element by what `change` makes of all its occurrences. */
export function mapElements(
  tree: FacadeTree,
  sightings: Sighting[],
  change: (occurrences: Sighting[]) => FacadeElement,
  path: (string | number)[] = [],
): FacadeTree {
  if (!isElement(tree))
    return mapChildren(tree, (child, keys) => mapElements(child, sightings, change, [...path, ...keys]));
  const occurrences = sightings.filter((sighting) => String(sighting.path) === String(path));
  return occurrences.length ? change(occurrences) : tree;
}

export function recessed(occurrences: Sighting[]): FacadeElement {
  const depths = occurrences.flatMap(({ depth }) => depth ?? []);
  return { ...occurrences[0].node, ...(depths.length > 0 && { depth: median(depths) }) };
}

/** Whether a railing passes more than one window. */
export function isRunning(railing: Projection | undefined, sightings: Sighting[]): railing is Projection {
  return railing !== undefined && sightings.filter((sighting) => sighting.railing === railing).length > 1;
}

/** A floor whose foot has moved to `level`, with its balconies. It keeps its structure where they agree with that. */
export function dressedFloor(tree: FacadeTree, sightings: Sighting[], level: number, width: number): FacadeTree {
  const hasOwnBalcony = ({ railing }: Sighting): boolean => railing !== undefined && !isRunning(railing, sightings);
  const placed = (occurrences: Sighting[]): FacadeElement => {
    const [{ opening, railing }] = occurrences;
    // A window goes on behind its railing.
    const foot = Math.max(Math.min(opening.y, railing?.y ?? Infinity), level);
    return {
      ...recessed(occurrences),
      height: Math.max(toCentimetre(opening.y + opening.height - foot), 0.01),
      sill: toCentimetre(foot - level),
      ...(hasOwnBalcony(occurrences[0]) && { balcony: true }),
    };
  };
  const runs = runsOf(
    sightings.toSorted((a, b) => a.x - b.x),
    ({ railing }) => (isRunning(railing, sightings) ? railing : undefined),
  );
  const banded = (inner: FacadeTree, railing?: Projection): FacadeTree => {
    if (!isRunning(railing, sightings)) return inner;
    const height = toCentimetre(Math.min(Math.max(railing.height, 0.8), 1.2));
    return { kind: 'band', band: 'balcony', height, ...(railing.depth && { depth: railing.depth }), tree: inner };
  };
  const agree = (a: Sighting, b: Sighting): boolean => String(a.path) !== String(b.path) || !a.railing === !b.railing;
  if (runs.length < 2 && sightings.every((a) => sightings.every((b) => agree(a, b)))) {
    return banded(mapElements(tree, sightings, placed), sightings[0]?.railing);
  }

  // Otherwise it is laid out again bay by bay, each bay as wide as its element's cell.
  const bays = runs.flat();
  const leftOf = (bay: Sighting): number => (bay === bays[0] ? 0 : bay.x);
  const widthOf = (bay: Sighting): number => (bays[bays.indexOf(bay) + 1]?.x ?? width) - leftOf(bay);
  const cellOf = (bay: Sighting): Cell => ({
    width: widthOf(bay),
    tree: { ...placed([bay]), left: toCentimetre(bay.opening.x - leftOf(bay)) },
  });
  return inRow(
    runs.map((run) => {
      const row = inRow(run.map(cellOf));
      return { ...row, tree: banded(row.tree, run[0].railing) };
    }),
  ).tree;
}

interface Cell {
  width: number;
  tree: FacadeTree;
}

function inRow(cells: Cell[]): Cell {
  const totalOf = (some: Cell[]): number => some.reduce((sum, cell) => sum + cell.width, 0);
  const runs = runsOf(cells, (cell) => JSON.stringify([toCentimetre(cell.width), cell.tree]));
  const trees = runs.map(
    (run): FacadeTree => (run.length > 1 ? { kind: 'repetition', count: run.length, tree: run[0].tree } : run[0].tree),
  );
  const columns = runs.map((run) => toCentimetre(totalOf(run)));
  return {
    width: totalOf(cells),
    tree: trees.length > 1 ? { kind: 'grid', rows: 1, columns, cells: trees } : trees[0],
  };
}
