import type { Block, SourceBlock } from './block.ts';
import { expectSound } from './errors.ts';
import { fitWithin } from './fit.ts';
import { accumulate, differences, readList, writeList } from './number-list.ts';
import { readIndex, writeCount } from './numbers.ts';
import type { RangeDecoder, RangeEncoder } from './range-coder.ts';
import { ResidualModel } from './residual-model.ts';
import { evaluateSpline, type Spline, type SplineKind } from './spline.ts';

/** Knots lie on a finer grid than samples, which leaves half of the tolerance to the curve between them. */
const FINENESS = 2;
const MAX_KNOT_LEVEL = 2 ** 46;

/** Fits a spline whose numbers can be stored exactly. */
export function fitBlock(
  block: SourceBlock,
  kind: SplineKind,
  tolerance: number,
  maxBreaks: number,
): Spline | undefined {
  const { times, dimensions, grid, isLiteral, levels } = block;
  const values = block.values.map((value, i) => (isLiteral[i] ? grid.valueAt(levels[i]) : value));
  const snap = (value: number): number => grid.valueAt(knotLevel(block, value) / FINENESS);
  const spline = fitWithin({ times, values, dimensions }, { kind, tolerance, snap, ignored: isLiteral }, maxBreaks);
  const isStorable = (value: number): boolean => Number.isFinite(value) && snap(value) === value;
  return spline?.points.every(isStorable) && spline.bulges.every(isStorable) ? spline : undefined;
}

function knotLevel({ grid }: Block, value: number): number {
  return Math.max(-MAX_KNOT_LEVEL, Math.min(MAX_KNOT_LEVEL, Math.round((value / grid.step) * FINENESS))) + 0;
}

export function writeSpline(encoder: RangeEncoder, block: Block, { kind, knots, points, bulges }: Spline): void {
  const levelsOf = (table: Float64Array, component: number): Float64Array =>
    new Float64Array(table.length / block.dimensions).map((_, k) =>
      knotLevel(block, table[k * block.dimensions + component]),
    );
  writeCount(encoder, knots.length - 1);
  // The first knot and the last are known. Lengths are positive, so they are centred on their mean.
  const mean = meanLength(block, knots.length);
  writeList(
    encoder,
    differences(knots)
      .subarray(1, -1)
      .map((length) => length - mean),
  );
  for (let c = 0; c < block.dimensions; c++) {
    writeList(encoder, differences(levelsOf(points, c)));
    if (kind === 'bezier') writeList(encoder, levelsOf(bulges, c));
  }
}

/** The stored curve at the block's times. */
export function readCurve(decoder: RangeDecoder, block: Block, kind: SplineKind): Float64Array {
  const { times, dimensions, grid } = block;
  const knots = new Int32Array(readIndex(decoder, times.length - 1) + 1);
  const mean = meanLength(block, knots.length);
  readList(decoder, Math.max(knots.length - 2, 0)).forEach((excess, k) => {
    const knot = knots[k] + mean + excess;
    expectSound(knot > knots[k] && knot < times.length - 1, 'a knot is out of range');
    knots[k + 1] = knot;
  });
  knots[knots.length - 1] = times.length - 1;

  const points = new Float64Array(knots.length * dimensions);
  const bulges = new Float64Array(points.length - dimensions);
  const put = (table: Float64Array, component: number, levels: Float64Array): void => {
    for (let k = 0; k < levels.length; k++) table[k * dimensions + component] = grid.valueAt(levels[k] / FINENESS);
  };
  for (let c = 0; c < dimensions; c++) {
    put(points, c, accumulate(readList(decoder, knots.length)));
    if (kind === 'bezier') put(bulges, c, readList(decoder, knots.length - 1));
  }
  return evaluateSpline({ kind, dimensions, knots, points, bulges }, times);
}

const meanLength = ({ times }: Block, knots: number): number => Math.floor(times.length / (2 * knots));

export function readSpline(decoder: RangeDecoder, block: Block, kind: SplineKind): void {
  const curve = readCurve(decoder, block, kind);
  for (let i = 0; i < curve.length; i++) if (!block.isLiteral[i]) block.values[i] = curve[i];
}

const model = new ResidualModel();
const nextSize = (size: number, residual: number): number => size + (Math.abs(residual) - size) / 8;

/** After a loose spline: how many levels each sample lies from it. */
export function writeResiduals(encoder: RangeEncoder, block: SourceBlock, spline: Spline): void {
  const { dimensions, isLiteral, levels } = block;
  const curve = evaluateSpline(spline, block.times);
  model.reset();
  for (let c = 0; c < dimensions; c++) {
    for (let i = c, size = 0.5, residual = 0; i < curve.length; i += dimensions) {
      if (isLiteral[i]) continue;
      const situation = Math.sign(residual) + 1;
      residual = levels[i] - nearestLevel(block, curve[i]);
      model.write(encoder, residual, size, situation);
      size = nextSize(size, residual);
    }
  }
}

export function readSplineWithResiduals(decoder: RangeDecoder, block: Block): void {
  const { dimensions, isLiteral, values, grid } = block;
  const curve = readCurve(decoder, block, 'bezier');
  model.reset();
  for (let c = 0; c < dimensions; c++) {
    for (let i = c, size = 0.5, residual = 0; i < curve.length; i += dimensions) {
      if (isLiteral[i]) continue;
      residual = model.read(decoder, size, Math.sign(residual) + 1);
      values[i] = grid.valueAt(nearestLevel(block, curve[i]) + residual);
      size = nextSize(size, residual);
    }
  }
}

const nearestLevel = ({ grid }: Block, value: number): number => Math.floor(value / grid.step + 0.5);
