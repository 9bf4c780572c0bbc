import { type LocalFrame, toLocal } from '../../../tiler/geo/local-frame.ts';
import { stampInstance } from '../../../tiler/geometry/instance.ts';
import { emptyMesh, type Mesh } from '../../../tiler/geometry/mesh.ts';
import { DEPTH } from '../../../tiler/grammar/derive/run.ts';
import type { Cover } from '../../../tiler/grammar/derive/wall.ts';
import type { Style } from '../../../tiler/grammar/style.ts';
import type { WallLine } from '../../../tiler/lod/covers.ts';
import { blankOf, dress, wallLinesOf } from '../../../tiler/lod/dress.ts';
import { planOf } from '../../../tiler/lod/plan.ts';
import type { Site, WallPlace } from './job.ts';

/** Metres by which a line of the plan may miss the wall that the server describes. */
const TOLERANCE = 0.8;

/** A building's meshes, and in their frame the two ends of the wall in focus. */
export function deriveSite(
  { building, partyWalls = [], focus }: Site,
  style: Style,
): { meshes: Mesh[]; ends?: number[][] } {
  const plan = planOf(building, new Map());
  const blank = blankOf(plan);
  // The neighbours are not at hand, so each party wall is taken to be blind from end to end.
  const covers = wallLinesOf(blank)
    .filter((line) => partyWalls.some((wall) => liesOn(line, wall, plan.frame)))
    .map(([x1, y1, x2, y2, , top]): Cover => [x1, y1, x2, y2, top]);
  const { meshes, instances } = dress(blank, style, covers, DEPTH.relief);
  const assets = emptyMesh();
  for (const instance of instances) stampInstance(assets, instance);
  return { meshes: [...meshes, assets], ends: focus && endsOf(focus, plan.frame) };
}

/** Left and right, as seen from outside. */
function endsOf({ at, width, bearing }: WallPlace, frame: LocalFrame): number[][] {
  const [x, y] = toLocal(frame, at, 2);
  const angle = (bearing * Math.PI) / 180;
  return [-width / 2, width / 2].map((offset) => [x - offset * Math.cos(angle), y + offset * Math.sin(angle)]);
}

function liesOn([x1, y1, x2, y2]: WallLine, wall: WallPlace, frame: LocalFrame): boolean {
  const [left, right] = endsOf(wall, frame);
  const [dx, dy] = right.map((value, k) => (value - left[k]) / wall.width);
  const isNear = (x: number, y: number): boolean => Math.abs((x - left[0]) * dy - (y - left[1]) * dx) < TOLERANCE;
  const [from, to] = [(x1 - left[0]) * dx + (y1 - left[1]) * dy, (x2 - left[0]) * dx + (y2 - left[1]) * dy];
  return isNear(x1, y1) && isNear(x2, y2) && from < to && from > -TOLERANCE && to < wall.width + TOLERANCE;
}
