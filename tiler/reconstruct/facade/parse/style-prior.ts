import { Random } from '../../../generate/random.ts';
import type { Mesh } from '../../../geometry/mesh.ts';
import { derive } from '../../../grammar/derive/derive.ts';
import { DEPTH } from '../../../grammar/derive/run.ts';
import { newShape, UP } from '../../../grammar/derive/shape.ts';
import type { Style } from '../../../grammar/style.ts';
import { mean, median } from '../statistics.ts';
import { type Box, heightOf, sharedArea, widthOf } from './boxes.ts';
import { sameSpans } from './derivation.ts';
import { likeliestRhythm } from './description.ts';
import { type FacadePrior, GENERAL_PRIOR, type Lengths, RHYTHMS, scalePrior } from './prior.ts';

const SAMPLES = 24;
/** Openings are measured in these parts of a metre, about the pixels of a photo. */
const PER_METRE = 25;
/** The share that the general prior keeps in each probability, since real buildings are less tidy than a style's. */
const DOUBT = 0.4;
const NARROWEST_SHOP = 2;

/**
 * Estimates a style's rule probabilities and sizes by deriving walls of many sizes, as section 6.4.1 of Moslah's thesis
 * suggests. Whatever the style recesses is an opening. What the samples do not show stays as in the general prior.
 *
 * @example
 * parseFacade({ photo }, { seed: 1, prior: priorOfStyle(compileStyle(bundle)) });
 */
export function priorOfStyle(style: Style): FacadePrior {
  const general = GENERAL_PRIOR;
  const samples = Array.from({ length: SAMPLES }, (_, seed) => floorsOf(sampleOpenings(style, seed)));
  const walls = samples.map((floors) => floors.slice(1)).filter((upper) => upper.length);
  const floors = walls.flat();
  const bays = (floor: Box[]) => floor.map(({ left, right }) => ({ from: left, to: right }));
  const fullest = (wall: Box[][]): Box[] => wall.reduce((a, b) => (b.length > a.length ? b : a));
  const rhythms = floors
    .filter((floor) => floor.length > 2)
    .map((floor) => likeliestRhythm(bays(floor), scalePrior(general, PER_METRE)));
  const [repetition, symmetry, list] = RHYTHMS.map((rhythm) =>
    share(
      rhythms.map((found) => found === rhythm),
      general.rhythms[rhythm],
    ),
  );
  return {
    floorHeight: lengths(
      walls.flatMap((wall) => steps(wall.map(([{ top }]) => -top))),
      general.floorHeight,
    ),
    bayWidth: lengths(
      floors.flatMap((floor) => steps(floor.map(({ left }) => left))),
      general.bayWidth,
    ),
    windowWidth: lengths(floors.flat().map(widthOf), general.windowWidth),
    windowHeight: lengths(floors.flat().map(heightOf), general.windowHeight),
    rhythms: { repetition, symmetry, list },
    ownBays: share(
      walls.flatMap((wall) => wall.map((floor) => !sameSpans(bays(floor), bays(fullest(wall))))),
      general.ownBays,
    ),
    filled: share(
      walls.flatMap((wall) => wall.map((floor) => floor.length / fullest(wall).length)),
      general.filled,
    ),
    shops: share(
      samples.flatMap(([ground]) =>
        ground ? ground.filter((box) => widthOf(box) > NARROWEST_SHOP * PER_METRE).length > 1 : [],
      ),
      general.shops,
    ),
  };
}

function sampleOpenings(style: Style, seed: number): Box[] {
  const random = new Random(seed);
  const [length, height] = [random.between(8, 24), random.between(7, 22)];
  const wall = newShape([0, 0, 0], [[1, 0, 0], UP, [0, -1, 0]], [length, height, 0], undefined, seed);
  const lot = { height, length, width: 10, raised: false };
  const subject = {
    seed,
    attributes: {},
    height,
    area: length * lot.width,
    attached: 0,
    heightGuessed: false,
    ground: 0,
    covers: [],
    facades: [],
  };
  const { meshes } = derive(
    style,
    { subject, lots: [], measured: { walls: [wall], rest: [], open: false, lot } },
    DEPTH.relief,
  );
  return meshes.flatMap(recessesOf).reduce(join, []);
}

/** The boxes of the triangles that lie behind the wall and parallel to it. The ground is at 0, and up is negative. */
function recessesOf({ positions, indices }: Mesh): Box[] {
  const boxes: Box[] = [];
  for (let i = 0; i < indices.length; i += 3) {
    const [xs, depths, zs] = [0, 1, 2].map((axis) => [0, 1, 2].map((k) => positions[3 * indices[i + k] + axis]));
    if (depths.some((depth) => depth < 0.01 || Math.abs(depth - depths[0]) > 1e-3)) continue;
    const sides = [Math.min(...xs), -Math.max(...zs), Math.max(...xs), -Math.min(...zs)];
    const [left, top, right, bottom] = sides.map((metres) => Math.round(metres * PER_METRE));
    if (right > left && bottom > top) boxes.push({ left, top, right, bottom });
  }
  return boxes;
}

/** Adds a box, merged with those that it touches. */
function join(boxes: Box[], box: Box): Box[] {
  const grown = { left: box.left - 1, top: box.top - 1, right: box.right + 1, bottom: box.bottom + 1 };
  const other = boxes.find((candidate) => sharedArea(candidate, grown));
  if (!other) return [...boxes, box];
  return join(
    boxes.filter((candidate) => candidate !== other),
    {
      left: Math.min(box.left, other.left),
      top: Math.min(box.top, other.top),
      right: Math.max(box.right, other.right),
      bottom: Math.max(box.bottom, other.bottom),
    },
  );
}

/** From the ground up, each from the left. */
function floorsOf(openings: Box[]): Box[][] {
  const floors: Box[][] = [];
  for (const box of openings.toSorted((a, b) => b.bottom - a.bottom)) {
    const floor = floors.at(-1);
    if (floor && box.bottom > floor[0].top) floor.push(box);
    else floors.push([box]);
  }
  return floors.map((floor) => floor.sort((a, b) => a.left - b.left));
}

function steps(places: number[]): number[] {
  return places
    .slice(1)
    .map((place, i) => place - places[i])
    .filter((step) => step > 0);
}

function lengths(samples: number[], general: Lengths): Lengths {
  if (!samples.length) return general;
  const middle = median(samples);
  const spread = Math.sqrt(mean(samples.map((sample) => Math.log(sample / middle) ** 2)));
  return { median: middle / PER_METRE, spread: Math.hypot(spread, Math.sqrt(DOUBT) * general.spread) };
}

function share(samples: (boolean | number)[], general: number): number {
  return samples.length ? (1 - DOUBT) * mean(samples.map(Number)) + DOUBT * general : general;
}
