// Turns what is stored once into parts that look the same, but can be changed one by one.
import type { FacadeTree } from '../../../tiler/grammar/derive/facade-tree.ts';
import { cellsOf, type Grid, lengthsOf, withCells } from './grids.ts';
import { toMillimetre, toSize } from './measures.ts';

type Symmetry = Extract<FacadeTree, { kind: 'symmetry' }>;

/** Nothing if the node shares nothing among its parts. */
export function unfolded(node: FacadeTree, width: number): Grid | undefined {
  if (node.kind === 'symmetry') {
    const side = sideWidth(node, width);
    const other = flipped(node.side, side);
    if (!node.middle) return { kind: 'grid', rows: 1, columns: 2, cells: [node.side, other] };
    const columns = [side, width - 2 * side, side].map(toSize);
    return { kind: 'grid', rows: 1, columns, cells: [node.side, node.middle.tree, other] };
  }
  const grid =
    node.kind === 'repetition'
      ? ({ kind: 'grid', rows: 1, columns: node.count, cells: [node.tree] } satisfies Grid)
      : node;
  if (grid.kind !== 'grid') return undefined;
  const cells = cellsOf(grid);
  return cells.length > grid.cells.length ? { ...grid, cells } : undefined;
}

export function sideWidth({ middle }: Symmetry, width: number): number {
  return Math.max(width - (middle?.width ?? 0), 0) / 2;
}

/** The mirror image of a tree in a region of that width. */
function flipped(node: FacadeTree, width: number): FacadeTree {
  switch (node.kind) {
    case 'wall':
      return node;
    case 'band':
      return { ...node, tree: flipped(node.tree, width) };
    case 'repetition':
      return { ...node, tree: flipped(node.tree, width / node.count) };
    case 'groundRow':
      return { ...node, ground: flipped(node.ground, width), upper: flipped(node.upper, width) };
    case 'symmetry': {
      const { middle } = node;
      return middle
        ? { ...node, middle: { ...middle, tree: flipped(middle.tree, Math.min(middle.width, width)) } }
        : node;
    }
    case 'grid': {
      const widths = lengthsOf(node.columns, width);
      const cells = cellsOf(node).map((_, i, all) => {
        const column = widths.length - 1 - (i % widths.length);
        return flipped(all[i - (i % widths.length) + column], widths[column]);
      });
      return withCells(
        { ...node, columns: typeof node.columns === 'number' ? node.columns : node.columns.toReversed() },
        cells,
      );
    }
    default: {
      if (node.left === undefined) return node;
      const right = Math.min(node.left + node.width, width);
      if (right <= node.left) return { kind: 'wall' };
      return { ...node, left: toMillimetre(width - right), width: toSize(right - node.left) };
    }
  }
}
