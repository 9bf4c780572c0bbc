import { mixSeed, seedOfText } from '../../grammar/random.ts';
import type { Attributes } from '../../model/attributes.ts';
import type { PointBatch } from '../points/las/points.ts';
import { type Ground, groundOf, hasGroundClass } from './ground.ts';
import { type Model, modelOf } from './model.ts';
import { outlinesOf, type Plot } from './plots.ts';
import type { RoofType } from './recognise/recognise.ts';
import { squaredError } from './solid/measure.ts';
import { type Survey, survey } from './survey.ts';

export interface PointSource {
  /** Whether the clouds use that class anywhere. */
  hasBuildingClass: boolean;
  /** The points within some metres of a plot's box, counted from its origin. */
  around(plot: Plot, metres: number): PointBatch;
}

const WIDER_SEARCH = 25;

/** What was made of one footprint. Lengths are metres. */
export interface Reconstruction {
  /** One for each separate piece of the footprint. */
  models: Model[];
  /** Pieces that have no points, and so no model. */
  missing: number;
  ground: Ground;
  /** Of the largest piece; absent if that is a block. */
  type?: RoofType;
  dormers: number;
  /** The RMS distance from the points to the models. */
  error: number;
  points: number;
}

/** The reconstruction, or why there is none. Its samples are seeded by the id, so the order of buildings is no matter. */
export function reconstructBuilding(
  id: string,
  plot: Plot,
  source: PointSource,
  seed: number,
): Reconstruction | string {
  const cloud = source.around(plot, 0);
  if (cloud.classes.length === 0) return 'the clouds have no points there';
  const outlines = outlinesOf(plot);
  if (outlines.length === 0) return 'its footprint encloses no area';
  const pieces = outlines.flatMap((outline) => {
    const surveyOn = (ground: PointBatch): Survey =>
      survey(outline, cloud, groundOf(outline, ground), source.hasBuildingClass);
    let found = surveyOn(cloud);
    // In the middle of a block, the lowest points nearby are other roofs.
    const mayBeEnclosed = !hasGroundClass(cloud) && (found.isClassified || found.points.length === 0);
    if (mayBeEnclosed) found = surveyOn(source.around(plot, WIDER_SEARCH));
    const model = found.points.length > 0 && modelOf(outline, found, mixSeed(seedOfText(id), seed));
    return model ? { ...found, model } : [];
  });
  if (pieces.length === 0) return 'no point in its footprint can be of a roof';
  const models = pieces.map(({ model }) => model);
  const points = pieces.reduce((sum, piece) => sum + piece.points.length / 3, 0);
  return {
    models,
    missing: outlines.length - pieces.length,
    ground: pieces.map(({ ground }) => ground).reduce((a, b) => (b.height < a.height ? b : a)),
    type: models[0].lod === 2 ? models[0].type : undefined,
    dormers: models.reduce((sum, model) => sum + (model.lod === 2 ? model.dormers : 0), 0),
    error: Math.sqrt(pieces.reduce((sum, piece) => sum + squaredError(piece.model.shell, piece.points), 0) / points),
    points,
  };
}

/** The attributes that mark a building as reconstructed. docs/lidar-roofs.md lists them. */
export function marksOf({ models, ground, type, dormers, error, points }: Reconstruction): Attributes {
  const block = models.find((model) => model.lod === 1);
  return {
    cityloom_reconstructed: 'lidar',
    cityloom_lod: block ? 1 : 2,
    ...(block && { cityloom_block_reason: block.reason }),
    ...(type && { cityloom_roof_type: type, cityloom_dormers: dormers }),
    cityloom_ground_height: Number(ground.height.toFixed(3)),
    ...(ground.isGuessed && { cityloom_ground_guessed: true }),
    cityloom_fit_error: Number(error.toFixed(3)),
    cityloom_point_count: points,
  };
}
