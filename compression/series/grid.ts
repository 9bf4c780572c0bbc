import { expectSound } from './errors.ts';
import { readSigned, writeSigned } from './numbers.ts';
import type { RangeDecoder, RangeEncoder } from './range-coder.ts';

const MAX_LEVEL = 2 ** 40;
const MAX_EXPONENT = 290;
const DIGITS_BITS = 10;
const MAX_DECIMALS = 12;
const PROBES = 1024;
const LITERAL_BITS = 64;

/** The multiples of `digits` × 10^`exponent`. The step is decimal, so that 0 stays 0 and 21.4 can stay 21.4. */
export class Grid {
  readonly digits: number;
  readonly exponent: number;
  readonly step: number;
  private readonly multiplier: number;
  private readonly divisor: number;

  constructor(digits: number, exponent: number) {
    // Unlike `**`, parsing rounds alike in every engine.
    this.multiplier = Number(`${digits}e${Math.max(exponent, 0)}`);
    this.divisor = Number(`1e${Math.max(-exponent, 0)}`);
    this.step = this.multiplier / this.divisor;
    this.digits = digits;
    this.exponent = exponent;
  }

  valueAt(level: number): number {
    return (level * this.multiplier) / this.divisor;
  }

  /** The nearest level, or NaN if that is not within the tolerance. */
  levelOf(value: number, tolerance: number): number {
    const level = Math.floor(value / this.step + 0.5);
    return Math.abs(level) <= MAX_LEVEL && Math.abs(this.valueAt(level) - value) <= tolerance ? level : Number.NaN;
  }
}

/** The coarsest grid that holds nearly all the values within the tolerance, judged by a spread of them. */
export function chooseGrid(columns: Float64Array[], tolerance: number): Grid {
  const probes = probe(columns);
  const cost = (grid: Grid): number => {
    let misses = 0;
    for (const value of probes) if (Number.isNaN(grid.levelOf(value, tolerance))) misses++;
    return (LITERAL_BITS * misses) / Math.max(probes.length, 1) - Math.log2(grid.step);
  };
  const grids = candidates(tolerance);
  const costs = grids.map(cost);
  return grids[costs.indexOf(Math.min(...costs))];
}

function candidates(tolerance: number): Grid[] {
  const grids: Grid[] = [];
  const exponent = Math.min(Math.floor(Math.log10(2 * tolerance)) - 2, MAX_EXPONENT);
  if (exponent >= -MAX_EXPONENT) {
    const digits = Math.min(Math.floor((2 * tolerance) / 10 ** exponent + 1e-9), 1000);
    // Rounding can push a value half-way between two levels past the tolerance; the finer step has room for that.
    grids.push(new Grid(digits, exponent), new Grid(digits - 1, exponent));
  }
  // Values with few decimals allow more: whole numbers are within 1 of a multiple of 3, and within 0 of themselves.
  for (let decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
    const digits = 2 * Math.floor(tolerance * 10 ** decimals) + 1;
    if (digits < 100 && digits > 2 * tolerance * 10 ** decimals) grids.push(new Grid(digits, -decimals));
  }
  return grids;
}

function probe(columns: Float64Array[]): number[] {
  const length = columns[0]?.length ?? 0;
  const total = columns.length * length;
  const probes: number[] = [];
  for (let i = 0; i < Math.min(total, PROBES); i++) {
    // Steps of the golden ratio keep time with no season.
    const at = total <= PROBES ? i : Math.floor(((i * 0.618033988749895) % 1) * total);
    const value = columns[Math.floor(at / length)][at % length];
    if (Number.isFinite(value)) probes.push(value);
  }
  return probes;
}

export function writeGrid(encoder: RangeEncoder, { digits, exponent }: Grid): void {
  encoder.bits(digits, DIGITS_BITS);
  writeSigned(encoder, exponent + 2);
}

export function readGrid(decoder: RangeDecoder): Grid {
  const digits = decoder.bits(DIGITS_BITS);
  const exponent = readSigned(decoder) - 2;
  expectSound(digits > 0 && Math.abs(exponent) <= MAX_EXPONENT, 'the step is out of range');
  return new Grid(digits, exponent);
}
