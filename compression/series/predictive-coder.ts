import type { Block, SourceBlock } from './block.ts';
import { readCount, readSigned, writeCount, writeSigned } from './numbers.ts';
import { FEATURES, MAX_PERIOD, Predictor, type Recipe } from './predictor.ts';
import { type RangeDecoder, RangeEncoder } from './range-coder.ts';
import { guessRecipe, searchRecipes } from './recipes.ts';
import { ResidualModel } from './residual-model.ts';

const model = new ResidualModel();

/** One component of a block, with its levels counted from the lowest. */
interface Track {
  floor: number;
  isConstant: boolean;
  levels: Float64Array;
  isLiteral: Uint8Array;
}

/** Writes how far each level is from its prediction. With `search`, it tries several predictors. */
export function writePredicted(encoder: RangeEncoder, block: SourceBlock, search: boolean): void {
  for (let component = 0; component < block.dimensions; component++) {
    const track = trackOf(block, component);
    writeSigned(encoder, track.floor);
    encoder.bits(Number(track.isConstant), 1);
    if (track.isConstant) continue;
    writeTrack(encoder, track, search ? bestRecipe(block.times, track) : guessRecipe(block.times, track.levels));
  }
}

function trackOf(block: SourceBlock, component: number): Track {
  const { dimensions } = block;
  let floor = Infinity;
  let ceiling = -Infinity;
  for (let i = component; i < block.levels.length; i += dimensions) {
    floor = Math.min(floor, block.levels[i]);
    ceiling = Math.max(ceiling, block.levels[i]);
  }
  const levels = new Float64Array(block.times.length);
  for (let i = 0; i < levels.length; i++) levels[i] = block.levels[i * dimensions + component] - floor;
  const isLiteral =
    dimensions === 1
      ? block.isLiteral
      : new Uint8Array(levels.length).map((_, i) => block.isLiteral[i * dimensions + component]);
  return { floor, isConstant: floor === ceiling, levels, isLiteral };
}

function bestRecipe(times: Float64Array, track: Track): Recipe {
  const recipes = searchRecipes(times, track.levels, track.isLiteral);
  const sizes = recipes.map((recipe) => {
    const trial = new RangeEncoder();
    writeTrack(trial, track, recipe);
    return trial.finish().length;
  });
  return recipes[sizes.indexOf(Math.min(...sizes))];
}

function writeTrack(encoder: RangeEncoder, { levels, isLiteral }: Track, recipe: Recipe): void {
  writeCount(encoder, recipe.period - 1);
  for (const weight of recipe.weights) writeSigned(encoder, weight);
  writeCount(encoder, levels[0]);
  const predictor = new Predictor(recipe, levels[0]);
  model.reset();
  for (let i = 0; i < levels.length; i++) {
    predictor.predict();
    if (isLiteral[i]) {
      predictor.skip();
      continue;
    }
    model.write(encoder, (predictor.level - levels[i]) * predictor.side, predictor.size, predictor.situation);
    predictor.update(levels[i]);
  }
}

export function readPredicted(decoder: RangeDecoder, block: Block): void {
  const { values, dimensions, isLiteral, grid } = block;
  for (let component = 0; component < dimensions; component++) {
    const floor = readSigned(decoder);
    if (!decoder.bits(1)) readTrack(decoder, block, component, floor);
    else for (let i = component; i < values.length; i += dimensions) if (!isLiteral[i]) values[i] = grid.valueAt(floor);
  }
}

function readTrack(decoder: RangeDecoder, block: Block, component: number, floor: number): void {
  const { values, dimensions, isLiteral, grid } = block;
  const period = readCount(decoder, MAX_PERIOD - 1) + 1;
  const weights = Array.from({ length: FEATURES }, () => readSigned(decoder));
  const predictor = new Predictor({ period, weights }, readCount(decoder));
  model.reset();
  for (let i = component; i < values.length; i += dimensions) {
    predictor.predict();
    if (isLiteral[i]) {
      predictor.skip();
      continue;
    }
    const level = predictor.level - model.read(decoder, predictor.size, predictor.situation) * predictor.side;
    predictor.update(level);
    values[i] = grid.valueAt(floor + level);
  }
}
