import { containsPoint, signedArea, squaredDistanceToSegment } from '../../../geometry/ring.ts';
import type { Ring } from '../../../model/building.ts';
import { OUTSIDE, type RoofPlan } from './roof-plan.ts';
import { STRAIGHT } from './tidy.ts';

export const STEPS_PER_METRE = 1000;

/** The boundary of a solid. Rings run counter-clockwise seen from outside, and holes the other way. */
export interface Shell {
  /** x, y, z, x, ... in whole millimetres. */
  vertices: number[];
  faces: { surface: 'roof' | 'wall' | 'ground'; rings: number[][] }[];
}

/** Lifts each face of a plan to its plane, and closes the gaps with walls and a floor. */
export function raise(plan: RoofPlan): Shell {
  const shell: Shell = { vertices: [], faces: [] };
  const levels = new Map([...plan.edges.keys()].map((corner) => [corner, plan.levelsAt(corner)]));
  const indices = new Map<string, number>();
  const levelOf = (corner: number, label: number): number => levels.get(corner)?.get(label) ?? Number.NaN;
  const flat = (corners: number[]): Ring => corners.flatMap((i) => [plan.corners[2 * i], plan.corners[2 * i + 1]]);

  function vertexAt(corner: number, z: number): number {
    const point = [...flat([corner]), z].map((metres) => Math.round(metres * STEPS_PER_METRE));
    const index = indices.get(point.join()) ?? shell.vertices.push(...point) / 3 - 1;
    indices.set(point.join(), index);
    return index;
  }

  /** Up or down a corner from one label to another, by every level between, since other walls end there. */
  function column(corner: number, from: number, to: number): number[] {
    const [start, end] = [levelOf(corner, from), levelOf(corner, to)];
    const passed = [...new Set(levels.get(corner)?.values())].filter((z) => (z - start) * (z - end) <= 0);
    return passed.sort((a, b) => (a - b) * (end - start)).map((z) => vertexAt(corner, z));
  }

  function add(surface: Shell['faces'][number]['surface'], rings: number[][]): void {
    const distinct = rings.map((ring) => ring.filter((vertex, i) => vertex !== ring.at(i - 1)));
    if (distinct[0].length > 2) shell.faces.push({ surface, rings: distinct });
  }

  const loops = plan.loops().map((loop) => ({ ...loop, area: signedArea(flat(loop.corners)) }));
  for (const loop of loops.filter(({ label }) => label === OUTSIDE)) {
    const runs = straightRuns(loop.corners, plan.corners);
    loop.corners = runs.map(([first]) => first);
    loop.area *= -1;
    for (const run of runs) {
      const roofs = [OUTSIDE, ...run.slice(1).map((to, i) => plan.sidesOf(run[i], to)[1]), OUTSIDE];
      add('wall', [run.flatMap((corner, i) => column(corner, roofs[i], roofs[i + 1]))]);
    }
  }
  for (const from of plan.edges.keys()) {
    for (const to of plan.neighboursOf(from)) {
      const [left, right] = plan.sidesOf(from, to);
      if (left > right && right !== OUTSIDE) add('wall', [[...column(from, left, right), ...column(to, right, left)]]);
    }
  }
  const holes = new Set(loops.filter(({ area }) => area < 0));
  for (const outer of loops.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area)) {
    const own = [...holes].filter(({ label, corners }) => {
      const [x, y] = flat([corners[0]]);
      return label === outer.label && containsPoint([flat(outer.corners)], x, y);
    });
    for (const hole of own) holes.delete(hole);
    const rings = [outer, ...own].map(({ label, corners }) => corners.map((i) => vertexAt(i, levelOf(i, label))));
    add(outer.label === OUTSIDE ? 'ground' : 'roof', rings);
  }
  return shell;
}

/** A loop cut at its true corners, so that one wall runs under all the roof faces that end on it. */
function straightRuns(loop: number[], corners: number[]): number[][] {
  const bendOf = (i: number, from: number, to: number): number =>
    squaredDistanceToSegment(corners[2 * i], corners[2 * i + 1], corners, 2 * from, 2 * to);
  const divide = (run: number[]): number[][] => {
    const bends = run.map((i) => bendOf(i, run[0], run[run.length - 1]));
    const worst = bends.reduce((most, bend, i) => (bend > bends[most] ? i : most), 0);
    return bends[worst] > STRAIGHT ** 2 ? [...divide(run.slice(0, worst + 1)), ...divide(run.slice(worst))] : [run];
  };
  // The corner farthest from any other is a true one.
  const reaches = loop.map((i) => bendOf(i, loop[0], loop[0]));
  const start = reaches.reduce((most, reach, i) => (reach > reaches[most] ? i : most), 0);
  return divide([...loop.slice(start), ...loop.slice(0, start + 1)]);
}
