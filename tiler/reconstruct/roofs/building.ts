import { mixSeed, seedOfText } from '../../grammar/random.ts';
import type { Attributes } from '../../model/attributes.ts';
import type { PointBatch } from '../points/las/points.ts';
import { type Model, modelOf } from './model.ts';
import { outlinesOf, type Plot } from './plots.ts';
import type { RoofType } from './recognise/recognise.ts';
import { squaredError } from './solid/measure.ts';
import { survey } from './survey.ts';

/** What was made of one footprint. Lengths are metres. */
export interface Reconstruction {
  /** One for each separate piece of the footprint. */
  models: Model[];
  /** Pieces that have no points, and so no model. */
  missing: number;
  ground: number;
  /** Of the largest piece; absent if that is a block. */
  type?: RoofType;
  dormers: number;
  /** The RMS distance from the points to the models. */
  error: number;
  points: number;
}

/** The reconstruction, or why there is none. It depends on nothing but the building's own id, plot and points. */
export function reconstructBuilding(
  id: string,
  plot: Plot,
  cloud: PointBatch,
  hasBuildingClass: boolean,
  seed: number,
): Reconstruction | string {
  if (cloud.classes.length === 0) return 'the clouds have no points there';
  const outlines = outlinesOf(plot);
  if (outlines.length === 0) return 'its footprint encloses no area';
  const pieces = outlines.flatMap((outline) => {
    const found = survey(outline, cloud, hasBuildingClass);
    const { ground, points } = found;
    if (ground === undefined || points.length === 0) return [];
    const model = modelOf(outline, found, ground, mixSeed(seedOfText(id), seed));
    return model ? { model, ground, points } : [];
  });
  if (pieces.length === 0) return 'no point in its footprint can be of a roof';
  const models = pieces.map(({ model }) => model);
  const points = pieces.reduce((sum, piece) => sum + piece.points.length / 3, 0);
  return {
    models,
    missing: outlines.length - pieces.length,
    ground: Math.min(...pieces.map(({ ground }) => ground)),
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
    cityloom_ground_height: Number(ground.toFixed(3)),
    cityloom_fit_error: Number(error.toFixed(3)),
    cityloom_point_count: points,
  };
}
