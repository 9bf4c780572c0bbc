import { encodeColumns } from '../../compression/series/columns.ts';
import type { Bundle, Steps } from './sheet-format.ts';

/** An update codes again only the bundles that lose a column, and a bundle's header is shared by this many. */
const BUNDLE_COLUMNS = 32;
/** The largest that the codec compresses. */
const MAX_MULTIPLE = 2 ** 40;
/** Exact means would take eight bytes each, so those of an exact series have this many steps in its range. */
const MEAN_STEPS = 2 ** 12;

export interface Column extends Steps {
  /** Its place in the sheet. */
  at: number;
}

/**
 * A building's value is rounded to it, and then its block's mean is. Both errors together stay within the tolerance.
 * A quantum below the values' `resolution` divides it, since a 1 that became 0.999 would fall into the class under 1.
 */
export function quantaFor(
  tolerance: number,
  { least, most }: { least: number; most: number },
  resolution = 0,
): { mass: number; blocks: number } {
  const quantum = tolerance * 0.999;
  const fits = (step: number): boolean => Math.max(-least, most) < step * MAX_MULTIPLE && step < Infinity;
  const aligned = (step: number): number =>
    step < resolution ? 1 / (Math.round(1 / resolution) * Math.ceil(resolution / step)) : step;
  if (fits(aligned(quantum))) return { mass: Math.max(quantum, resolution), blocks: aligned(quantum) };
  const coarse = aligned((most - least) / MEAN_STEPS);
  return { mass: 0, blocks: fits(coarse) ? coarse : 0 };
}

/** Gathers the columns that have any value by their times. */
export function byTimes(columns: Column[]): Column[][] {
  const candidates = new Map<number, Column[][]>();
  for (const column of columns) {
    if (column.values.every(Number.isNaN)) continue;
    const { times } = column;
    const clue = times[0] + 3 * times[times.length >> 1] + 7 * times[times.length - 1] + times.length;
    const sets = candidates.get(clue) ?? [];
    candidates.set(clue, sets);
    if (!sets.find(([first]) => areEqual(first.times, times))?.push(column)) sets.push([column]);
  }
  return [...candidates.values()].flat();
}

export function encodeBundles(sets: Column[][], quantum: number): Bundle[] {
  const bundles: Bundle[] = [];
  for (const set of sets) {
    for (let first = 0; first < set.length; first += BUNDLE_COLUMNS) {
      const some = set.slice(first, first + BUNDLE_COLUMNS);
      const columns = some.map(({ values }) => (quantum ? multiplesOf(values, quantum) : values));
      // The other methods take long, and seldom win on columns this short.
      const bytes = encodeColumns(set[0].times, columns, { tolerance: 0, methods: ['predictive'] });
      bundles.push({ columns: some.map(({ at }) => at), bytes });
    }
  }
  return bundles;
}

function multiplesOf(values: Float64Array, quantum: number): Float64Array {
  const multiples = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) multiples[i] = Math.round(values[i] / quantum);
  return multiples;
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  if (a === b || a.length !== b.length) return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
