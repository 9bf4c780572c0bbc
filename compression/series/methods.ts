import type { Block, SourceBlock } from './block.ts';
import type { Grid } from './grid.ts';
import { readHistograms, writeHistograms } from './histogram-coder.ts';
import { readLiterals, writeLiterals } from './literals.ts';
import { readPredicted, writePredicted } from './predictive-coder.ts';
import type { RangeDecoder, RangeEncoder } from './range-coder.ts';
import type { Series } from './samples.ts';
import { fitBlock, readSpline, readSplineWithResiduals, writeResiduals, writeSpline } from './spline-coder.ts';

/** In the order of their codes. */
export const METHODS = ['predictive', 'histograms', 'catmull-rom', 'bezier', 'spline-residuals'] as const;
export type Method = (typeof METHODS)[number];

export interface EncodeOptions {
  /** No decoded sample is farther than this from the original; for vectors, by Euclidean distance. 0 is lossless. */
  tolerance: number;
  /** Those to try on each block; by default, all. */
  methods?: readonly Method[];
  /** `fast` guesses each method's settings, and tries a spline only on smooth blocks. */
  effort?: 'fast' | 'best';
}

/** How many tolerances a spline may stray when residuals follow. */
const LOOSENESS = 4;
/** Breaks cost more than this many bits each, even after some are taken back; so a hopeless fit can stop early. */
const BITS_PER_BREAK = 5;
/** A block is smooth if prediction takes fewer bits a value than this. */
const SMOOTH_BITS = 0.75;

export interface CodedBlock {
  bytes: Uint8Array;
  method: Method;
}

/** Ends `encoder` with the block, by whichever method takes the fewest bytes. */
export function finishBlock(encoder: RangeEncoder, block: SourceBlock, options: EncodeOptions): CodedBlock {
  const { methods = METHODS, effort = 'best' } = options;
  writeLiterals(encoder, block.values, block.isLiteral);
  const attempt = (method: Method, maxBreaks: number): CodedBlock | undefined => {
    const trial = encoder.fork();
    trial.encode(METHODS.indexOf(method), 1, METHODS.length);
    let isWritten = true;
    if (method === 'predictive') writePredicted(trial, block, effort === 'best');
    else if (method === 'histograms') isWritten = writeHistograms(trial, block, effort === 'best');
    else isWritten = writeFitted(trial, block, method, maxBreaks);
    return isWritten ? { bytes: trial.finish(block.dimensions), method } : undefined;
  };

  let best: CodedBlock | undefined;
  for (const method of METHODS) {
    if (!methods.includes(method)) continue;
    const bits = best ? 8 * best.bytes.length : Infinity;
    if (best && effort === 'fast' && !isPromising(method, bits / block.values.length)) continue;
    const coded = attempt(method, bits / BITS_PER_BREAK);
    if (coded && 8 * coded.bytes.length < bits) best = coded;
  }
  // Histograms need few levels, and splines can overflow near the largest doubles. Prediction always succeeds.
  return best ?? (attempt('predictive', Infinity) as CodedBlock);
}

/** Whether a method is worth its time, given the bits a value of the best so far. */
function isPromising(method: Method, bits: number): boolean {
  return method === (bits < SMOOTH_BITS ? 'bezier' : 'histograms');
}

function writeFitted(encoder: RangeEncoder, block: SourceBlock, method: Method, maxBreaks: number): boolean {
  const hasResiduals = method === 'spline-residuals';
  const tolerance = hasResiduals ? (LOOSENESS * block.grid.step * Math.sqrt(block.dimensions)) / 2 : block.tolerance;
  const spline = fitBlock(block, method === 'catmull-rom' ? method : 'bezier', tolerance, maxBreaks);
  if (!spline) return false;
  writeSpline(encoder, block, spline);
  if (hasResiduals) writeResiduals(encoder, block, spline);
  return true;
}

/** Fills the values of `target`, whose times are known, and tells how they were coded. */
export function readBlock(decoder: RangeDecoder, { times, values, dimensions }: Series, grid: Grid): Method {
  const block: Block = { times, values, dimensions, grid, isLiteral: readLiterals(decoder, values) };
  const method = METHODS[decoder.below(METHODS.length)];
  if (method === 'predictive') readPredicted(decoder, block);
  else if (method === 'histograms') readHistograms(decoder, block);
  else if (method === 'spline-residuals') readSplineWithResiduals(decoder, block);
  else readSpline(decoder, block, method);
  return method;
}
