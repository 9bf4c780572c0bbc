import type { Grid } from './grid.ts';
import type { Series } from './samples.ts';

/** A stretch of a series that is coded on its own. A decoder fills `values`, except where they are literals. */
export interface Block extends Series {
  grid: Grid;
  isLiteral: Uint8Array;
}

/** What only the encoder knows of a block. */
export interface SourceBlock extends Block {
  tolerance: number;
  /** The values' levels on the grid. A literal takes the level of a neighbour. */
  levels: Float64Array;
}

/** The error that each component may have, so that a sample's distance stays within the tolerance. */
export function componentTolerance(tolerance: number, dimensions: number): number {
  if (dimensions === 1) return tolerance;
  // Subnormal quotients round too coarsely to be trusted.
  return tolerance < 1e-300 ? 0 : (tolerance / Math.sqrt(dimensions)) * (1 - 1e-9);
}

export function quantise({ times, values, dimensions }: Series, grid: Grid, tolerance: number): SourceBlock {
  const allowed = componentTolerance(tolerance, dimensions);
  const levels = new Float64Array(values.length);
  const isLiteral = new Uint8Array(values.length);
  for (let component = 0; component < dimensions; component++) {
    let held = 0;
    for (let i = component; i < values.length; i += dimensions) {
      held = grid.levelOf(values[i], allowed);
      if (!Number.isNaN(held)) break;
    }
    for (let i = component; i < values.length; i += dimensions) {
      const level = grid.levelOf(values[i], allowed);
      if (Number.isNaN(level)) isLiteral[i] = 1;
      else held = level;
      levels[i] = held || 0;
    }
  }
  return { times, values, dimensions, grid, isLiteral, tolerance, levels };
}
