import { type Box, footOf, rightOf } from '../box.ts';
import type { ScanEvidence } from '../parse/parse.ts';
import { convolved, gaussian, type Plane, planeOf, type Region, regionsOf } from '../picture/plane.ts';
import { clamp, quantile } from '../statistics.ts';
import type { DepthMap } from './depth-map.ts';
import { shadowsOf } from './shadows.ts';

/** In metres. */
const LEAST_HOLE = 0.4;
const TALLEST_HOLE = 5;
const WIDEST_GATE = 3.8;
/** How much of its box a gap must fill to be an opening. An arch fills more, and a tree's shadow less. */
const LEAST_FILL = 0.8;
/** With fewer than this share of the usual rays, a cell is empty. */
const EMPTY = 0.4;

/**
 * Every ray that was aimed at a cell met the wall, a recess or an obstacle, or was lost in glass. Recesses and lost
 * rays speak for an opening, as in Pu and Vosselman, "Extracting windows from terrestrial laser scanning".
 */
export function evidenceOf(map: DepthMap): ScanEvidence {
  const { width, height } = map;
  const smoothed = (values: Float32Array): Float32Array => convolved({ width, height, values }, gaussian(0.7)).values;
  const [onWall, behind, stopped] = [map.onWall, map.behind, shadowsOf(map).values].map(smoothed);
  const usual = usualRays(
    planeOf(map, (i) => onWall[i] + behind[i] + stopped[i]),
    map.cellsPerMetre,
  );
  const returned = (i: number): number => (onWall[i] + behind[i] + stopped[i]) / usual[i];
  const known = planeOf(map, (i) => clamp(1 - (2 * stopped[i]) / (usual[i] * returned(i) || 1), 0, 1)).values;
  const lost = new Float32Array(width * height);
  for (const gap of regionsOf(map, (i) => returned(i) < EMPTY)) {
    // A small gap is chance.
    if (gap.pixels.length < (LEAST_HOLE * map.cellsPerMetre) ** 2) continue;
    const isOpening = couldBeOpening(gap, map);
    for (const i of gap.pixels.flatMap((cell) => withNeighbours(cell, width))) {
      if (isOpening) lost[i] = usual[i] * clamp(1 - returned(i) / (2 * EMPTY), 0, 1);
      else known[i] = 0;
    }
  }
  const opening = planeOf(map, (i) => (behind[i] + lost[i]) / (onWall[i] + behind[i] + lost[i] || 1)).values;
  return { width, height, opening, known };
}

function withNeighbours(cell: number, width: number): number[] {
  const x = cell % width;
  return [cell, cell - width, cell + width, x ? cell - 1 : cell, x + 1 < width ? cell + 1 : cell];
}

/** Rays thin out with the distance from the scanner, so each block of wall has its own norm. */
function usualRays(rays: Plane, cellsPerMetre: number): Float32Array {
  const { width, height } = rays;
  const side = Math.ceil(4 * cellsPerMetre);
  const blockOf = (i: number): number =>
    Math.floor(Math.floor(i / width) / side) * width + Math.floor((i % width) / side);
  const blocks = new Map<number, number[]>();
  for (const [i, count] of rays.values.entries()) {
    const block = blocks.get(blockOf(i)) ?? [];
    if (count > 0.3) block.push(count);
    blocks.set(blockOf(i), block);
  }
  const norms = new Map([...blocks].map(([block, counts]) => [block, quantile(counts, 0.5) || 1]));
  return planeOf({ width, height }, (i) => norms.get(blockOf(i)) ?? 1).values;
}

/** Otherwise it is the sky above a gable, or the shadow of something that was cut from the cloud. */
function couldBeOpening({ pixels, box }: Region, map: DepthMap): boolean {
  const isAtEdge = box.y === 0 || box.x === 0 || rightOf(box) === map.width;
  const isVan = footOf(box) >= map.height - 1 && box.width > WIDEST_GATE * map.cellsPerMetre;
  // The blur frays a gap's rim by about a cell.
  const core = (box.width - 1) * (box.height - 1);
  return !isAtEdge && !isVan && box.height <= TALLEST_HOLE * map.cellsPerMetre && pixels.length >= LEAST_FILL * core;
}

/** The openings that the scan shows by itself, in cells. One that reaches the ground is no window. */
export function holesOf(evidence: ScanEvidence, cellsPerMetre: number): (Box & { isWindow: boolean })[] {
  return regionsOf(evidence, (i) => evidence.opening[i] > 0.5 && evidence.known[i] > 0.25)
    .filter(({ box }) => Math.min(box.width, box.height) >= LEAST_HOLE * cellsPerMetre)
    .map(({ box }) => ({ ...box, isWindow: evidence.height - footOf(box) > LEAST_HOLE * cellsPerMetre }));
}
