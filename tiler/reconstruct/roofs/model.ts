import { Random } from '../../generate/random.ts';
import { offsetPolygons } from '../../geometry/clip.ts';
import { polygonArea } from '../../geometry/ring.ts';
import { simplifyRing } from '../../geometry/simplify.ts';
import { mendPolygon } from '../../geometry/triangulate.ts';
import type { Polygon } from '../../model/building.ts';
import { Cells } from './partition/cells.ts';
import { Energy } from './partition/energy.ts';
import { minimise } from './partition/label.ts';
import { axesOf, edgeLines, roofLines } from './partition/lines.ts';
import { detectPatches } from './planes/detect.ts';
import { mergeCoplanar } from './planes/merge.ts';
import { type Patch, quantile } from './planes/plane.ts';
import { type Scatter, scatterOf } from './planes/scatter.ts';
import { Territory } from './planes/territory.ts';
import { type RoofType, recognise } from './recognise/recognise.ts';
import { regularise } from './recognise/regularise.ts';
import { topologyOf } from './recognise/topology.ts';
import { isSound } from './solid/measure.ts';
import { RoofPlan } from './solid/roof-plan.ts';
import { raise, type Shell } from './solid/shell.ts';
import { STRAIGHT, tidy } from './solid/tidy.ts';
import { PLINTH, type Survey } from './survey.ts';

/** A solid with a roof of planes, or a block with the reason why it is no more. */
export type Model = { shell: Shell } & ({ lod: 2; type: RoofType; dormers: number } | { lod: 1; reason: string });

/** Square metres. */
const LEAST_AREA = 0.25;
const LEAST_POINTS = 12;
/** The share of a footprint that the planes' points must cover. */
const LEAST_COVER = 0.25;
/** Each attempt after the first has other samples and a plainer roof. */
const SMOOTHINGS = [1, 1.5, 3, 8];

/** Gives nothing for an outline that encloses no solid. The survey must have a point. */
export function modelOf(outline: Polygon, survey: Survey, seed: number): Model | undefined {
  const { surface, bare, isClassified } = survey;
  const ground = survey.ground.height;
  const heights = surface.filter((_, i) => i % 3 === 2);
  const levelAt = (share: number): number => Math.max(quantile(heights, share), ground + PLINTH);
  const block = (reason: string): Model | undefined => {
    // Without classes, the higher points may be a tree's.
    const shell = blockOf(outline, ground, levelAt(isClassified ? 0.7 : 0.3));
    return shell && { shell, lod: 1, reason };
  };
  if (surface.length < 3 * LEAST_POINTS) return block('too few points');
  const scatter = scatterOf(bare.length < 2 * surface.length ? Float64Array.from([...surface, ...bare]) : surface);
  for (const [attempt, smoothing] of SMOOTHINGS.entries()) {
    const patches = mergeCoplanar(detectPatches(scatter, new Random(seed, attempt), isClassified), scatter);
    if (patches.length === 0) return block('no planes');
    const covered = patches.reduce((sum, { members }) => sum + members.length, 0) / scatter.density;
    if (covered < LEAST_COVER * polygonArea(outline)) return block('too few points');
    const model = roofed(outline, patches, scatter, { ground, level: levelAt(0.1), smoothing, isClassified });
    if (isSound(model.shell)) return model;
  }
  return block('no closed roof');
}

interface Setting {
  ground: number;
  /** The height of a flat roof for places that no plane can cover. */
  level: number;
  smoothing: number;
  isClassified: boolean;
}

function roofed(outline: Polygon, patches: Patch[], scatter: Scatter, setting: Setting): Model {
  const { ground, level, smoothing, isClassified } = setting;
  const walls = edgeLines(outline);
  const territory = new Territory(patches, scatter, outline);
  const frontiers = territory.frontiers();
  const slopes = topologyOf(patches, frontiers, scatter, territory.step);
  const recognition = recognise(slopes, ground);
  regularise(slopes, recognition, axesOf(walls), scatter);

  const cells = new Cells(outline, walls);
  for (const line of roofLines(patches, frontiers, walls, scatter, territory.step)) cells.cut(line);
  const choices = [...patches, { plane: { a: 0, b: 0, c: level }, members: [] }];
  const evidence = isClassified ? [...scatter.neighbours.keys()] : patches.flatMap(({ members }) => members);
  const labels = cells.rings.map((_, cell) => territory.ownerAt(...cells.centreOf(cell)));
  minimise(new Energy(cells, choices, scatter, evidence, ground, smoothing), labels, choices.length);

  const plan = new RoofPlan(
    cells,
    labels,
    choices.map(({ plane }) => plane),
    ground,
  );
  tidy(plan);
  const used = new Set(labels.map((label) => choices[label]));
  const dormers = recognition.dormers.filter((dormer) => dormer.every(({ patch }) => used.has(patch))).length;
  return { shell: raise(plan), lod: 2, type: recognition.type, dormers };
}

function blockOf(outline: Polygon, ground: number, top: number): Shell | undefined {
  const cells = new Cells(outline, edgeLines(outline));
  const plan = new RoofPlan(
    cells,
    cells.rings.map(() => 0),
    [{ a: 0, b: 0, c: top }],
    ground,
  );
  tidy(plan);
  const shell = raise(plan);
  return isSound(shell) ? shell : undefined;
}

/** Polygons that can each bound a solid. One whose rings touch, or nearly, cannot, and is drawn in a little. */
export function solidOutlines(polygon: Polygon): Polygon[] {
  for (const inset of [0, 0.012, 0.04]) {
    const pieces = inset ? offsetPolygons([polygon], -inset) : [polygon];
    const outlines = pieces
      .flatMap((piece) => mendPolygon(piece.map((ring) => simplifyRing(ring, STRAIGHT))))
      .filter((outline) => polygonArea(outline) > LEAST_AREA);
    if (outlines.every((outline) => blockOf(outline, 0, 1))) return outlines;
  }
  return [];
}
