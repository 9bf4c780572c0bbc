// Rules that change the structure around the selected part. Most mistakes of a parse are mended by one of them.
import type { FacadePart } from '../../../tiler/grammar/derive/facade-parts.ts';
import type { FacadeTree } from '../../../tiler/grammar/derive/facade-tree.ts';
import { countOf, type Grid, type GridAxis, lengthsOf, withCopiesOf } from './grids.ts';
import { LEAST_SIZE, sum } from './measures.ts';
import { replaceAt, selectionOf } from './paths.ts';
import { unfolded } from './unfold.ts';

/** A rule that fits the selected part, and the whole tree as it would leave it. */
export interface Edit {
  group: string;
  label: string;
  tree: FacadeTree;
}

const SHARED = { grid: 'Cells', repetition: 'Copies', symmetry: 'Mirrored sides' };
const LINE_NAMES = { rows: 'row', columns: 'column' };

/** `lineage` runs from the whole facade to the selected part. */
export function cellEdits(lineage: FacadePart[]): Edit[] {
  const edit = (group: string, label: string, { path }: FacadePart, node: FacadeTree): Edit => ({
    group,
    label,
    tree: replaceAt(lineage[0].node, path, node),
  });
  const edits = Object.entries(SHARED).flatMap(([kind, label]) => {
    const sharing = lineage.findLast(({ node, width }) => node.kind === kind && unfolded(node, width));
    return sharing ? edit('Change one by one', label, sharing, unfolded(sharing.node, sharing.width) as Grid) : [];
  });

  const at = lineage.findLastIndex(({ node }, i) => node.kind === 'grid' && i < lineage.length - 1);
  if (at < 0) return edits;
  const around = lineage[at];
  const grid = around.node as Grid;
  const lengths = { rows: lengthsOf(grid.rows, around.height), columns: lengthsOf(grid.columns, around.width) };
  const { x, y } = selectionOf(lineage[at + 1]);
  const row = lineAt(lengths.rows, y - around.y);
  const column = lineAt(lengths.columns, around.mirrored ? around.x + around.width - x : x - around.x);

  for (const [axis, line] of [
    ['rows', row],
    ['columns', column],
  ] as [GridAxis, number][]) {
    const count = countOf(grid, axis);
    const change = (verb: string, copies: number): number =>
      edits.push(
        edit('Rows and columns', `${verb} ${LINE_NAMES[axis]}`, around, withCopiesOf(grid, axis, line, copies)),
      );
    if (Math.min(...lengths[axis]) > 2 * LEAST_SIZE) change('Add a', 2);
    if (count > 1) change('Remove the', 0);
    if (count === 1 || grid.cells.length === 1) continue;
    const label = axis === 'rows' ? 'Its column' : 'Its row';
    edits.push(edit('Copy the cell to', label, around, copiedAlong(grid, axis, row, column)));
  }
  if (grid.cells.length > 1)
    edits.push(edit('Copy the cell to', 'All cells', around, { ...grid, cells: [lineage[at + 1].node] }));
  return edits;
}

function lineAt(lengths: number[], offset: number): number {
  return Math.max(
    lengths.findLastIndex((_, i) => sum(lengths.slice(0, i)) <= offset),
    0,
  );
}

/** Copies one cell into all the rows of its column, or all the columns of its row. */
function copiedAlong(grid: Grid, axis: GridAxis, row: number, column: number): Grid {
  const columns = countOf(grid, 'columns');
  const source = grid.cells[row * columns + column];
  const isInLine = (i: number): boolean => (axis === 'rows' ? i % columns === column : Math.floor(i / columns) === row);
  return { ...grid, cells: grid.cells.map((cell, i) => (isInLine(i) ? source : cell)) };
}
