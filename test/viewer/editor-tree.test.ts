import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { partsOfFacade } from '../../tiler/grammar/derive/facade-parts.ts';
import { type FacadeTree, treeSchema } from '../../tiler/grammar/derive/facade-tree.ts';
import { readDocument } from '../../tiler/reconstruct/attach/document.ts';
import { resultOf } from '../../viewer/editor/facade/result.ts';
import { handlesOf } from '../../viewer/editor/tree/handles.ts';
import { History } from '../../viewer/editor/tree/history.ts';
import { parametersOf } from '../../viewer/editor/tree/parameters.ts';
import { findSelected, lineageOf, partAt, replaceAt, selectionOf } from '../../viewer/editor/tree/paths.ts';
import { editsFor } from '../../viewer/editor/tree/rules.ts';
import { stretched } from '../../viewer/editor/tree/stretch.ts';

const [WIDTH, HEIGHT] = [18, 15];
const RUNS = { seed: 8, numRuns: 150 };
const WALL: FacadeTree = { kind: 'wall' };
const window = (width = 1): FacadeTree => ({ kind: 'window', width, height: 2 });

const layOut = (tree: FacadeTree) => partsOfFacade(tree, WIDTH, HEIGHT);
const pick = <Item>(items: Item[], choice: number) => items[choice % items.length];

/** What a user might do next, whatever the tree is by then. */
const step = fc.record({
  way: fc.constantFrom('rule', 'rule', 'drag', 'parameter'),
  part: fc.nat(),
  choice: fc.nat(),
  amount: fc.oneof(fc.double({ min: -3, max: 3, noNaN: true }), fc.integer({ min: -30, max: 30 })),
});
const steps = fc.array(step, { minLength: 6, maxLength: 16 });

function take(tree: FacadeTree, { way, part: partChoice, choice, amount }, width = WIDTH): FacadeTree {
  const parts = partsOfFacade(tree, width, HEIGHT);
  const part = pick(parts, partChoice);
  if (way === 'rule') return pick(editsFor(parts, part), choice)?.tree ?? tree;
  const node =
    way === 'drag'
      ? pick(handlesOf(part), choice)?.moved(amount, amount)
      : pick(parametersOf(part), choice)?.set(amount % 7);
  return node ? replaceAt(tree, part.path, node) : tree;
}

const anyTree = (width = WIDTH) => steps.map((all) => all.reduce((tree, next) => take(tree, next, width), WALL));

/** As x, y, width and height. */
const openingsOf = (tree: FacadeTree) =>
  layOut(tree).flatMap(({ opening: box }) => (box && box.width > 0.02 ? [[box.x, box.y, box.width, box.height]] : []));

function expectSameOpenings(a: number[][], b: number[][]) {
  const missing = (from: number[][], to: number[][]) =>
    from.filter(
      (box) => box[2] > 0.04 && !to.some((other) => box.every((value, k) => Math.abs(value - other[k]) < 0.01)),
    );
  expect([...missing(a, b), ...missing(b, a)]).toEqual([]);
}

function frozen<Value>(value: Value): Value {
  if (typeof value === 'object') Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

function rulesAt(tree: FacadeTree, x: number, y: number) {
  const parts = layOut(tree);
  return Object.fromEntries(editsFor(parts, partAt(parts, { x, y })).map((edit) => [edit.label, edit.tree]));
}

describe('editing a facade', () => {
  it('always gives a valid tree, leaves the old one alone, and can be undone and redone', () => {
    const property = fc.property(steps, (all) => {
      const history = new History(WALL);
      const seen = [JSON.stringify(WALL)];
      for (const next of all) {
        history.push(take(frozen(history.present), next));
        expect(treeSchema.safeParse(history.present).error).toBeUndefined();
        seen.push(JSON.stringify(history.present));
      }
      for (const text of seen.toReversed().slice(1)) {
        history.undo();
        expect(JSON.stringify(history.present)).toBe(text);
      }
      expect(history.canUndo).toBe(false);
      while (history.canRedo) history.redo();
      expect(JSON.stringify(history.present)).toBe(seen.at(-1));
    });
    fc.assert(property, RUNS);
  });

  it('always gives a download that attach reads, with a photo or without', () => {
    const property = fc.property(anyTree(), (tree) => {
      const facade = { width: WIDTH, height: HEIGHT, tree };
      for (const content of [facade, resultOf(facade, 'a.jpg', { width: 90, height: 75 })]) {
        const read = readDocument('a.json', Buffer.from(JSON.stringify(content)));
        expect(read.facade).toEqual(JSON.parse(JSON.stringify(facade)));
      }
    });
    fc.assert(property, { ...RUNS, numRuns: 40 });
  });

  it('undoes a drag as one step, and forgets what was undone at the next change', () => {
    const history = new History(0);
    for (const state of [1, 2, 3]) history.push(state, 'drag');
    history.undo();
    expect([history.present, history.canUndo]).toEqual([0, false]);
    history.push(4, 'drag');
    expect(history.canRedo).toBe(false);
    history.undo();
    expect(history.present).toBe(0);
  });

  it('keeps the selection on its occurrence, or passes it to what replaced it', () => {
    const parts = layOut({ kind: 'repetition', count: 3, tree: window() });
    const selection = selectionOf(parts[3]);
    expect(findSelected(parts, selection)).toBe(parts[3]);
    expect(lineageOf(parts, parts[3])).toEqual([parts[0], parts[3]]);
    expect(
      findSelected(layOut({ kind: 'grid', rows: 1, columns: 3, cells: [WALL, WALL, window()] }), selection).path,
    ).toEqual(['cells', 2]);
  });
});

describe('a drag', () => {
  const short = fc.double({ min: -0.05, max: 0.05, noNaN: true });

  function hasRoom(tree: FacadeTree, { box, label }) {
    const around = layOut(tree).filter(({ y, height }) => y < box.y + box.height && y + height > box.y);
    const gapsTo = (boxes) => boxes.flatMap(({ x, width }) => [x, x + width]).map((x) => Math.abs(x - box.x));
    const [cells, openings] = [gapsTo(around), gapsTo(around.flatMap(({ opening }) => opening ?? []))];
    const isFree = (gap: number) => gap > 0.2;
    return (
      [...cells, ...openings].every((gap) => gap < 1e-6 || isFree(gap)) &&
      (!label.endsWith('edge') || cells.every(isFree))
    );
  }

  it('brings its line to the pointer, and the mirror image of that line the other way', () => {
    let checked = 0;
    const property = fc.property(anyTree(WIDTH / 2), fc.nat(), short, (side, choice, by) => {
      const tree: FacadeTree = { kind: 'symmetry', side };
      const linesOf = (root: FacadeTree) =>
        layOut(root)
          .flatMap(handlesOf)
          .filter(({ axis }) => axis === 'x');
      const line = pick(linesOf(tree), choice);
      if (!line || !hasRoom(tree, line)) return;
      const after = linesOf(replaceAt(tree, line.path, line.moved(by, 0))).filter(
        ({ path }) => String(path) === String(line.path),
      );
      for (const x of [line.box.x + by, WIDTH - line.box.x - by]) {
        expect(after.map(({ box }) => box.x)).toContainEqual(expect.closeTo(x, 2));
      }
      checked++;
    });
    fc.assert(property, RUNS);
    expect(checked).toBeGreaterThan(50);
  });

  it('moves every copy of a repeated opening, and stops at its cell', () => {
    const tree: FacadeTree = { kind: 'repetition', count: 3, tree: window() };
    const edge = handlesOf(layOut(tree)[2]).find(({ label }) => label === 'Right edge');
    const widened = (by: number) =>
      openingsOf(replaceAt(tree, edge.path, edge.moved(by, 0))).map(([x, , width]) => [x, width]);
    expect(widened(0.5)).toEqual([
      [2.5, 1.5],
      [8.5, 1.5],
      [14.5, 1.5],
    ]);
    expect(widened(99)[0]).toEqual([2.5, 3.5]);
    expect(widened(-99)[0]).toEqual([2.5, expect.closeTo(0.1)]);
  });
});

describe('the rules', () => {
  it('are offered only where they fit', () => {
    const floors = rulesAt(WALL, 1, 1)['Ground floor'];
    expect(Object.keys(rulesAt(floors, 1, 1))).toEqual(expect.arrayContaining(['Door', 'Shop', 'Cornice']));
    for (const rule of ['Running balcony', 'Ground floor', 'Blank wall'])
      expect(rulesAt(floors, 1, 1)).not.toHaveProperty([rule]);
    for (const rule of ['Door', 'Shop', 'Ground floor', 'Cells'])
      expect(rulesAt(floors, 1, 9)).not.toHaveProperty([rule]);
    expect(rulesAt(rulesAt(floors, 1, 9).Cornice, 1, 9)).not.toHaveProperty('Cornice');
    // A door in a cell that all floors share would open into the air.
    const grid = rulesAt(WALL, 1, 1)['Grid of windows'];
    expect(rulesAt(grid, 1, 1)).not.toHaveProperty('Door');
    expect(rulesAt(rulesAt(grid, 1, 1).Cells, 1, 1)).toHaveProperty('Door');
  });

  it('separate shared parts without moving any opening', () => {
    const property = fc.property(anyTree(WIDTH / 2), fc.nat(), (side, choice) => {
      const tree: FacadeTree = { kind: 'symmetry', side };
      const parts = layOut(tree);
      const edits = editsFor(parts, pick(parts, choice)).filter(({ group }) => group === 'Change one by one');
      expect(edits).not.toEqual([]);
      for (const edit of edits) expectSameOpenings(openingsOf(edit.tree), openingsOf(tree));
    });
    fc.assert(property, RUNS);
  });

  it('find the floors and the bays where each has a grid of its own', () => {
    const floor = (width: number): FacadeTree => ({ kind: 'grid', rows: 1, columns: 2, cells: [WALL, window(width)] });
    const rules = rulesAt({ kind: 'grid', rows: 2, columns: 1, cells: [floor(1), floor(2)] }, 17, 14);
    expect(rules['Add a row']).toMatchObject({ rows: 3, cells: [{ rows: 1 }, { rows: 1 }, { rows: 1 }] });
    expect(rules['Add a column'].cells.map(({ columns }) => columns)).toEqual([2, 3]);
    expect(rules['Every row'].cells).toEqual([floor(2)]);
  });

  it('add, remove and copy along the lines of the selected cell, also in a mirror image', () => {
    const side: FacadeTree = { kind: 'grid', rows: 2, columns: 3, cells: [0.6, 0.9, 1.2, 1.5, 1.8, 2.1].map(window) };
    const rules = rulesAt({ kind: 'symmetry', side }, 17, 14);
    const widths = (rule: string) => rules[rule].side.cells.map(({ width }) => width);
    expect(widths('Remove the column')).toEqual([1.35, 1.8, 2.7, 3.15]);
    expect(widths('Remove the row')).toEqual([0.6, 0.9, 1.2]);
    expect(widths('Add a row')).toEqual([0.6, 0.9, 1.2, 1.5, 1.8, 2.1, 1.5, 1.8, 2.1]);
    expect(widths('Its row')).toEqual([0.6, 0.9, 1.2, 1.5, 1.5, 1.5]);
    expect(widths('Its column')).toEqual([1.5, 0.9, 1.2, 1.5, 1.8, 2.1]);
    expect(widths('All cells')).toEqual([1.5]);
  });
});

it('stretches a tree as a picture of it would be stretched', () => {
  const property = fc.property(anyTree(WIDTH / 2), (tree) => {
    const halfSize = partsOfFacade(tree, WIDTH / 2, HEIGHT).flatMap(({ opening }) => opening ?? []);
    const doubled = halfSize.map(({ x, y, width, height }) => [2 * x, y, 2 * width, height]);
    expectSameOpenings(openingsOf(stretched(tree, 2, 1)), doubled);
  });
  fc.assert(property, RUNS);
});
