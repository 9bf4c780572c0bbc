import { isElement } from '../../../grammar/derive/facade-parts.ts';
import { type FacadeTree, partsOf } from '../../../grammar/derive/facade-tree.ts';
import { toCentimetre } from '../statistics.ts';

export interface Floor {
  height: number;
  tree: FacadeTree;
}

/** A tree with each child replaced. `keys` lead from the node to the child. */
export function mapChildren(
  node: FacadeTree,
  change: (child: FacadeTree, keys: (string | number)[]) => FacadeTree,
): FacadeTree {
  switch (node.kind) {
    case 'band':
    case 'repetition':
      return { ...node, tree: change(node.tree, ['tree']) };
    case 'groundRow':
      return { ...node, ground: change(node.ground, ['ground']), upper: change(node.upper, ['upper']) };
    case 'symmetry': {
      const side = change(node.side, ['side']);
      const { middle } = node;
      return { ...node, side, ...(middle && { middle: { ...middle, tree: change(middle.tree, ['middle', 'tree']) } }) };
    }
    case 'grid':
      return { ...node, cells: node.cells.map((cell, i) => change(cell, ['cells', i])) };
    default:
      return node;
  }
}

/** Cuts a tree, from the ground up, at every level line that crosses the whole of it. */
export function floorsOf(tree: FacadeTree, height: number): Floor[] {
  if (tree.kind === 'wall' || tree.kind === 'band' || isElement(tree)) return [{ height, tree }];
  if (tree.kind === 'groundRow') {
    if (tree.height >= height) return floorsOf(tree.ground, height);
    return [...floorsOf(tree.ground, tree.height), ...floorsOf(tree.upper, height - tree.height)];
  }
  if (tree.kind === 'grid' && partsOf(tree.rows).length > 1) {
    const shares = partsOf(tree.rows);
    const total = shares.reduce((sum, share) => sum + share);
    const columns = partsOf(tree.columns).length;
    return shares.flatMap((share, row) => {
      const cells = tree.cells.length > 1 ? tree.cells.slice(row * columns, (row + 1) * columns) : tree.cells;
      return floorsOf(columns > 1 ? { ...tree, rows: 1, cells } : cells[0], (height * share) / total);
    });
  }
  // Parts side by side can be cut only where all of them can.
  const stacks = new Map<FacadeTree, Floor[]>();
  mapChildren(tree, (child) => {
    if (child.kind !== 'wall') stacks.set(child, floorsOf(child, height));
    return child;
  });
  const [first, ...others] = stacks.values();
  const isLevel = (stack: Floor[]): boolean =>
    stack.length === first.length && stack.every((floor, i) => Math.abs(floor.height - first[i].height) < 0.01);
  if (!first || !others.every(isLevel)) return [{ height, tree }];
  return first.map((floor, i) => ({
    ...floor,
    tree: mapChildren(tree, (child) => stacks.get(child)?.[i].tree ?? child),
  }));
}

/** The floors as one tree, in which those that repeat are stored once. */
export function stacked(floors: Floor[]): FacadeTree {
  const runs = runsOf(floors, (floor) => JSON.stringify([toCentimetre(floor.height), floor.tree]));
  const cells = runs.map(([{ tree }, ...copies]): FacadeTree => {
    const rows = copies.length + 1;
    if (rows === 1) return tree;
    if (tree.kind === 'grid' && tree.rows === 1 && tree.cells.length === 1) return { ...tree, rows };
    return { kind: 'grid', rows, columns: 1, cells: [tree] };
  });
  const rows = runs.map((run) => toCentimetre(run.reduce((sum, floor) => sum + floor.height, 0)) || 0.01);
  return cells.length === 1 ? cells[0] : { kind: 'grid', rows, columns: 1, cells };
}

/** Neighbours with one key. */
export function runsOf<T>(items: T[], keyOf: (item: T) => unknown): T[][] {
  const runs: T[][] = [];
  for (const [i, item] of items.entries()) {
    if (i && keyOf(item) === keyOf(items[i - 1])) runs[runs.length - 1].push(item);
    else runs.push([item]);
  }
  return runs;
}
