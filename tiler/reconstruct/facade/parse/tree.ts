import type { FacadeElement, FacadeTree } from '../../../grammar/derive/facade-tree.ts';
import { mean } from '../statistics.ts';
import { type Box, heightOf, lengthOf, middleOf, type Span } from './boxes.ts';
import { idealBays, likeliestRhythm } from './description.ts';
import type { Frame } from './plane.ts';
import type { FacadePrior } from './prior.ts';

export interface Opening extends Box {
  kind: FacadeElement['kind'];
}

/** What turns pixels into a tree. The prior's lengths are in pixels. */
export interface Sheet {
  frame: Frame;
  prior: FacadePrior;
  metresPerPixel: { x: number; y: number };
}

const WALL: FacadeTree = { kind: 'wall' };
/** The height of a sill above its floor, as a share of the wall between two windows. */
const SILL = 0.6;

/** Writes floors of openings, from the top and from the left, as a tree in metres. What repeats is written once. */
export function treeOf(floors: Opening[][], sheet: Sheet): FacadeTree {
  if (!floors.length) return WALL;
  const spans = floors.map((floor) => ({
    from: Math.min(...floor.map(({ top }) => top)),
    to: Math.max(...floor.map(({ bottom }) => bottom)),
  }));
  const gaps = spans.slice(1).map((span, i) => span.from - spans[i].to);
  // With one sill for all, floors of the same windows have the same tree.
  const sill = Math.min(SILL * mean(gaps), ...gaps);
  const lines = [0, ...spans.slice(0, -1).map(({ to }) => to + sill), sheet.frame.height];
  const [ground, ...upper] = floors
    .map((floor, i) => ({ tree: floorTree(floor, lines[i + 1], sheet), size: lines[i + 1] - lines[i] }))
    .reverse();
  if (!upper.length) return ground.tree;
  const height = metres(ground.size, sheet, 'y');
  return { kind: 'groundRow', height, ground: ground.tree, upper: split('y', upper, sheet) };
}

/** A floor in its likeliest rhythm. `line` is where it stands. */
function floorTree(openings: Opening[], line: number, sheet: Sheet): FacadeTree {
  const { width } = sheet.frame;
  const found = openings.map(({ left, right }) => ({ from: left, to: right }));
  const isUniform = openings.every(
    ({ kind, top, bottom }) => kind === openings[0].kind && top === openings[0].top && bottom === openings[0].bottom,
  );
  const rhythm = isUniform ? likeliestRhythm(found, sheet.prior) : 'list';
  const ideal = idealBays(found, rhythm);
  const bays = ideal[0].from >= 0 && ideal[ideal.length - 1].to <= width ? ideal : found;
  const cell = (i: number, from: number): FacadeTree => elementOf(openings[i], bays[i], from, line, sheet);
  const cut = (i: number): number => (bays[i - 1].to + bays[i].from) / 2;
  const list = (count: number, from: number, to: number): FacadeTree => {
    const cuts = [from, ...bays.slice(1, count).map((_, i) => cut(i + 1)), to];
    return split(
      'x',
      cuts.slice(1).map((end, i) => ({ tree: cell(i, cuts[i]), size: end - cuts[i] })),
      sheet,
    );
  };
  const between = (from: number, to: number, tree: FacadeTree): FacadeTree =>
    split(
      'x',
      [
        { tree: WALL, size: from },
        { tree, size: to - from },
        { tree: WALL, size: width - to },
      ],
      sheet,
    );

  const count = bays.length;
  if (rhythm === 'list' || bays === found) return list(count, 0, width);
  const pitch = bays[1].from - bays[0].from;
  if (rhythm === 'repetition' && count * pitch <= width) {
    const from = Math.min(Math.max(middleOf(bays[0]) - pitch / 2, 0), width - count * pitch);
    return between(from, from + count * pitch, { kind: 'repetition', count, tree: cell(0, from) });
  }
  const axis = mean(bays.map(middleOf));
  const reach = Math.min(axis, width - axis);
  const half = count >> 1;
  const inner = cut(half);
  const middle =
    count % 2 ? { middle: { width: metres(2 * (axis - inner), sheet, 'x'), tree: cell(half, inner) } } : {};
  return between(axis - reach, axis + reach, { kind: 'symmetry', side: list(half, axis - reach, inner), ...middle });
}

function elementOf(opening: Opening, bay: Span, cellLeft: number, line: number, sheet: Sheet): FacadeElement {
  return {
    kind: opening.kind,
    width: metres(lengthOf(bay), sheet, 'x'),
    height: metres(heightOf(opening), sheet, 'y'),
    left: metres(bay.from - cellLeft, sheet, 'x'),
    sill: metres(line - opening.bottom, sheet, 'y'),
  };
}

/** Trees side by side, or from the bottom up. */
function split(axis: 'x' | 'y', all: { tree: FacadeTree; size: number }[], sheet: Sheet): FacadeTree {
  const parts = all.filter(({ size }) => metres(size, sheet, axis) > 0);
  if (parts.length === 1) return parts[0].tree;
  const sizes = parts.map(({ size }) => metres(size, sheet, axis));
  const trees = parts.map(({ tree }) => tree);
  const cells = new Set(trees.map((tree) => JSON.stringify(tree))).size === 1 ? [trees[0]] : trees;
  return axis === 'x'
    ? { kind: 'grid', rows: 1, columns: sizes, cells }
    : { kind: 'grid', rows: sizes, columns: 1, cells };
}

/** To the millimetre. */
function metres(pixels: number, { metresPerPixel }: Sheet, axis: 'x' | 'y'): number {
  return Math.max(Math.round(pixels * metresPerPixel[axis] * 1000) / 1000, 0);
}
