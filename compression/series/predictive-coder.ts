import type { Block, SourceBlock } from './block.ts';
import { readCount, readIndex, readSigned, writeCount, writeSigned } from './numbers.ts';
import { FEATURES, MAX_PERIOD, predict, type Recipe, type Track } from './predictor.ts';
import { type RangeDecoder, RangeEncoder } from './range-coder.ts';
import { guessRecipe, searchRecipes } from './recipes.ts';

/** Writes how far each level is from its prediction. With `search`, it tries several predictors. */
export function writePredicted(encoder: RangeEncoder, block: SourceBlock, search: boolean): void {
  for (let component = 0; component < block.dimensions; component++) {
    const { floor, isConstant, track } = trackOf(block, component);
    writeSigned(encoder, floor);
    encoder.bits(Number(isConstant), 1);
    if (isConstant) continue;
    writeTrack(encoder, track, search ? bestRecipe(block.times, track) : guessRecipe(block.times, track.levels));
  }
}

function trackOf(block: SourceBlock, component: number): { floor: number; isConstant: boolean; track: Track } {
  const { dimensions } = block;
  let floor = Infinity;
  let ceiling = -Infinity;
  for (let i = component; i < block.levels.length; i += dimensions) {
    floor = Math.min(floor, block.levels[i]);
    ceiling = Math.max(ceiling, block.levels[i]);
  }
  const levels = new Float64Array(block.times.length);
  for (let i = 0; i < levels.length; i++) levels[i] = block.levels[i * dimensions + component] - floor;
  return { floor, isConstant: floor === ceiling, track: { levels, isLiteral: literalsOf(block, component) } };
}

function literalsOf({ isLiteral, dimensions, times }: Block, component: number): Uint8Array {
  return dimensions === 1
    ? isLiteral
    : new Uint8Array(times.length).map((_, i) => isLiteral[i * dimensions + component]);
}

function bestRecipe(times: Float64Array, track: Track): Recipe {
  const recipes = searchRecipes(times, track);
  const sizes = recipes.map((recipe) => {
    const trial = new RangeEncoder();
    writeTrack(trial, track, recipe);
    return trial.finish().length;
  });
  return recipes[sizes.indexOf(Math.min(...sizes))];
}

function writeTrack(encoder: RangeEncoder, track: Track, recipe: Recipe): void {
  writeCount(encoder, recipe.period - 1);
  for (const weight of recipe.weights) writeSigned(encoder, weight);
  writeCount(encoder, track.levels[0]);
  predict(encoder, recipe, track);
}

export function readPredicted(decoder: RangeDecoder, block: Block): void {
  const { times, values, dimensions } = block;
  for (let component = 0; component < dimensions; component++) {
    const floor = readSigned(decoder);
    const isLiteral = literalsOf(block, component);
    // A scalar's levels can stand where its values will.
    const levels = dimensions === 1 && !isLiteral.includes(1) ? values : new Float64Array(times.length);
    if (decoder.bits(1)) levels.fill(0);
    else {
      const period = readIndex(decoder, MAX_PERIOD - 1) + 1;
      const weights = Array.from({ length: FEATURES }, () => readSigned(decoder));
      levels[0] = readCount(decoder);
      predict(decoder, { period, weights }, { levels, isLiteral });
    }
    putValues(block, component, levels, floor);
  }
}

function putValues(
  { values, dimensions, isLiteral, grid }: Block,
  component: number,
  levels: Float64Array,
  floor: number,
): void {
  for (let i = 0, at = component; i < levels.length; i++, at += dimensions) {
    if (!isLiteral[at]) values[at] = grid.valueAt(floor + levels[i]);
  }
}
