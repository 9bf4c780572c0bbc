// Rules that change the structure around the selected part. Most mistakes of a parse are mended by one of them.
import type { FacadePart } from '../../../tiler/grammar/derive/facade-parts.ts';
import type { FacadeTree } from '../../../tiler/grammar/derive/facade-tree.ts';
import { countOf, type Grid, type GridAxis, lengthsIn, withCells, withCopiesOf } from './grids.ts';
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
const WORDS = { rows: { line: 'row', other: 'columns' }, columns: { line: 'column', other: 'rows' } } as const;

/** A grid around the selected part, and the cell of it that holds that part. */
interface Place extends Record<GridAxis, number> {
  around: FacadePart;
  grid: Grid;
  cell: FacadeTree;
}

/** `lineage` runs from the whole facade to the selected part. */
export function cellEdits(lineage: FacadePart[]): Edit[] {
  const edits: Edit[] = [];
  const offer = (group: string, label: string, { path }: FacadePart, node: FacadeTree): void =>
    void edits.push({ group, label, tree: replaceAt(lineage[0].node, path, node) });

  for (const [kind, label] of Object.entries(SHARED)) {
    const sharing = lineage.findLast(({ node, width }) => node.kind === kind && unfolded(node, width));
    if (sharing) offer('Change one by one', label, sharing, unfolded(sharing.node, sharing.width) as Grid);
  }

  const places = lineage.slice(1).flatMap((part, i) => placeOf(part, lineage[i]) ?? []);
  for (const axis of ['rows', 'columns'] as const) {
    // A parse keeps its floors in one grid, and each floor's bays in another.
    const place = places.findLast(({ grid }) => countOf(grid, axis) > 1) ?? places.at(-1);
    if (!place) break;
    const { around, grid } = place;
    const { line, other } = WORDS[axis];
    if (Math.min(...lengthsIn(around, grid, axis)) > 2 * LEAST_SIZE) {
      offer('Rows and columns', `Add a ${line}`, around, withCopiesOf(grid, axis, place[axis], 2));
    }
    if (countOf(grid, axis) === 1) continue;
    offer('Rows and columns', `Remove the ${line}`, around, withCopiesOf(grid, axis, place[axis], 0));
    const label = countOf(grid, other) > 1 ? `Its ${WORDS[other].line}` : `Every ${line}`;
    if (grid.cells.length > 1) offer('Copy to', label, around, copiedAlong(place, axis));
  }

  const full = places.findLast(
    ({ grid }) => grid.cells.length > Math.max(countOf(grid, 'rows'), countOf(grid, 'columns')),
  );
  if (full) offer('Copy to', 'All cells', full.around, { ...full.grid, cells: [full.cell] });
  return edits;
}

function placeOf(part: FacadePart, around: FacadePart): Place | undefined {
  const grid = around.node;
  if (grid.kind !== 'grid') return undefined;
  const { x, y } = selectionOf(part);
  const rows = lineAt(lengthsIn(around, grid, 'rows'), y - around.y);
  const columns = lineAt(
    lengthsIn(around, grid, 'columns'),
    around.mirrored ? around.x + around.width - x : x - around.x,
  );
  return { around, grid, cell: part.node, rows, columns };
}

function lineAt(lengths: number[], offset: number): number {
  return Math.max(
    lengths.findLastIndex((_, i) => sum(lengths.slice(0, i)) <= offset),
    0,
  );
}

/** Copies one cell into all the rows of its column, or all the columns of its row. */
function copiedAlong({ grid, cell, rows, columns }: Place, axis: GridAxis): Grid {
  const stride = countOf(grid, 'columns');
  const isInLine = (i: number): boolean => (axis === 'rows' ? i % stride === columns : Math.floor(i / stride) === rows);
  return withCells(
    grid,
    grid.cells.map((old, i) => (isInLine(i) ? cell : old)),
  );
}
