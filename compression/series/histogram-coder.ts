import { BINNINGS, MAX_LEVELS } from './bins.ts';
import type { Block, SourceBlock } from './block.ts';
import { expectSound } from './errors.ts';
import type { Grid } from './grid.ts';
import { codeMixed, MAX_MIXED_PERIOD } from './histogram-mixer.ts';
import { readIndex, readSigned, writeCount, writeSigned } from './numbers.ts';
import { type RangeDecoder, RangeEncoder } from './range-coder.ts';
import { calendarPeriods, suggestPeriod } from './recipes.ts';

/** The grid can move by eighths of a step, so that a base load lies inside a level and not between two. */
const SHIFTS = 8;

/** Where the levels lie: from `floor` eighths of a step upwards, and not below zero if the values never are. */
interface Ladder {
  floor: number;
  top: number;
  isSigned: boolean;
}

interface Choice {
  shift: number;
  binning: number;
  period: number;
}

function valuesOf({ floor, top, isSigned }: Ladder, grid: Grid): Float64Array {
  const values = new Float64Array(top + 1);
  for (let level = 0; level <= top; level++) {
    values[level] = Math.max(grid.valueAt(level + floor / SHIFTS), isSigned ? -Infinity : 0);
  }
  return values;
}

/** Writes a scalar block of few levels by mixed histograms; false for any other. With `search`, it tries settings. */
export function writeHistograms(encoder: RangeEncoder, block: SourceBlock, search: boolean): boolean {
  if (block.dimensions > 1) return false;
  const isShort = (period: number): boolean => period <= MAX_MIXED_PERIOD;
  const [period = 1] = calendarPeriods(block.times).filter(isShort);
  let choice: Choice = { shift: 0, binning: 1, period };
  if (!search) return write(encoder, block, choice);

  const sizeOf = (candidate: Choice): number => {
    const trial = new RangeEncoder();
    return write(trial, block, candidate) ? trial.finish().length : Infinity;
  };
  let least = sizeOf(choice);
  if (least === Infinity) return false;
  const alternatives = { period: [suggestPeriod(block.levels)], shift: [1, 2, 3, 4, 5, 6, 7], binning: [0, 2, 3] };
  for (const [setting, options] of Object.entries(alternatives)) {
    for (const option of options) {
      const candidate = { ...choice, [setting]: option };
      const size = sizeOf(candidate);
      if (size < least) [choice, least] = [candidate, size];
    }
  }
  return write(encoder, block, choice);
}

function write(encoder: RangeEncoder, block: SourceBlock, { shift, binning, period }: Choice): boolean {
  const placed = place(block, shift);
  if (!placed) return false;
  const { ladder, levels } = placed;
  writeSigned(encoder, ladder.floor);
  encoder.bits(ladder.top, 8);
  encoder.bits(Number(ladder.isSigned), 1);
  encoder.bits(binning, 2);
  writeCount(encoder, period - 1);
  encoder.encode(levels[0], 1, ladder.top + 1);
  codeMixed(encoder, { bins: BINNINGS[binning], period, top: ladder.top }, levels, block.isLiteral);
  return true;
}

/** The levels on the shifted grid, unless they are too many, miss the tolerance, or would turn a zero into more. */
function place(block: SourceBlock, shift: number): { ladder: Ladder; levels: Uint8Array } | undefined {
  const { values, isLiteral, grid, tolerance } = block;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (isLiteral[i]) continue;
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  // Zero takes the level below it, which is raised to zero again.
  const zeroLevel = shift > 0 && low === 0 ? -1 : 0;
  const levelOf = (value: number): number =>
    value === 0 ? zeroLevel : Math.floor(value / grid.step + (0.5 - shift / SHIFTS));
  const lowest = levelOf(low);
  const ladder = { floor: lowest * SHIFTS + shift, top: levelOf(high) - lowest, isSigned: low < 0 };
  if (!(ladder.top >= 0 && ladder.top < MAX_LEVELS)) return undefined;

  const decoded = valuesOf(ladder, grid);
  const levels = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) {
    if (isLiteral[i]) continue;
    levels[i] = levelOf(values[i]) - lowest;
    if (!(Math.abs(decoded[levels[i]] - values[i]) <= (values[i] === 0 ? 0 : tolerance))) return undefined;
  }
  return { ladder, levels };
}

export function readHistograms(decoder: RangeDecoder, { values, dimensions, isLiteral, grid }: Block): void {
  expectSound(dimensions === 1, 'a vector is coded as a scalar');
  const ladder = { floor: readSigned(decoder), top: decoder.bits(8), isSigned: decoder.bits(1) === 1 };
  const bins = BINNINGS[decoder.bits(2)];
  const period = readIndex(decoder, MAX_MIXED_PERIOD - 1) + 1;
  const levels = new Uint8Array(values.length);
  levels[0] = decoder.below(ladder.top + 1);
  codeMixed(decoder, { bins, period, top: ladder.top }, levels, isLiteral);
  const decoded = valuesOf(ladder, grid);
  for (let i = 0; i < values.length; i++) if (!isLiteral[i]) values[i] = decoded[levels[i]];
}
