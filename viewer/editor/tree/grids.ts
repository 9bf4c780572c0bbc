import type { FacadeBox } from '../../../tiler/grammar/derive/facade-parts.ts';
import { type FacadeTree, partsOf } from '../../../tiler/grammar/derive/facade-tree.ts';
import { sum, toSize } from './measures.ts';
import { stretched } from './stretch.ts';

export type Grid = Extract<FacadeTree, { kind: 'grid' }>;
export type GridAxis = 'rows' | 'columns';

/** The metres of each row or column, in a grid that is `length` across. */
export function lengthsOf(division: Grid[GridAxis], length: number): number[] {
  const shares = partsOf(division);
  const unit = length / sum(shares);
  return shares.map((share) => share * unit);
}

export function lengthsIn({ width, height }: FacadeBox, grid: Grid, axis: GridAxis): number[] {
  return lengthsOf(grid[axis], axis === 'rows' ? height : width);
}

export function countOf(grid: Grid, axis: GridAxis): number {
  return partsOf(grid[axis]).length;
}

/** One cell for each row and column, even where the grid stores one for all. */
export function cellsOf(grid: Grid): FacadeTree[] {
  return grid.cells.length > 1
    ? grid.cells
    : Array(countOf(grid, 'rows') * countOf(grid, 'columns')).fill(grid.cells[0]);
}

/** The grid with these cells, stored once if they are all alike. */
export function withCells(grid: Grid, cells: FacadeTree[]): Grid {
  const first = JSON.stringify(cells[0]);
  return { ...grid, cells: cells.every((cell) => JSON.stringify(cell) === first) ? [cells[0]] : cells };
}

/** The grid with other rows or columns, each a copy of the one that `sources` names. */
export function redivided(grid: Grid, axis: GridAxis, division: Grid[GridAxis], sources: number[]): Grid {
  const next = { ...grid, [axis]: typeof division === 'number' ? division : division.map(toSize) };
  const [before, after] = [grid[axis], division].map((shares) => lengthsOf(shares, 1));
  const refit = (cell: FacadeTree, factor: number): FacadeTree =>
    axis === 'columns' ? stretched(cell, factor, 1) : stretched(cell, 1, factor);
  if (grid.cells.length === 1)
    return { ...next, cells: [refit(grid.cells[0], Math.min(...after) / Math.min(...before))] };

  const [oldColumns, columns] = [countOf(grid, 'columns'), countOf(next, 'columns')];
  const cells = Array.from({ length: countOf(next, 'rows') * columns }, (_, i) => {
    const [row, column] = [Math.floor(i / columns), i % columns];
    const line = axis === 'rows' ? row : column;
    const source = axis === 'rows' ? sources[row] * oldColumns + column : row * oldColumns + sources[column];
    return refit(grid.cells[source], after[line] / before[sources[line]]);
  });
  return { ...next, cells };
}

/** The grid with so many equal rows or columns. */
export function recounted(grid: Grid, axis: GridAxis, count: number): Grid {
  const sources = Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * countOf(grid, axis)) / count));
  return redivided(grid, axis, count, sources);
}

/** The grid with one row or column twice (`copies` 2) or not at all (0). The others keep their proportions. */
export function withCopiesOf(grid: Grid, axis: GridAxis, line: number, copies: number): Grid {
  const shares = partsOf(grid[axis]);
  const sources = shares.flatMap((_, i): number[] => (i === line ? Array(copies).fill(i) : [i]));
  return redivided(
    grid,
    axis,
    typeof grid[axis] === 'number' ? sources.length : sources.map((i) => shares[i]),
    sources,
  );
}
