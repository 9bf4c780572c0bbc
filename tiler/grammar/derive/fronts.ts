import { dot, type Vector3 } from '../../geometry/vector.ts';
import type { Facade } from './facade-tree.ts';
import { isVertical, pointIn, polygonsOf, type Shape } from './shape.ts';
import { offsetAlong } from './wall.ts';

/** What a person would call one wall: faces that touch and look nearly the same way, with any gable above them. */
export interface Front {
  /** The widest first. */
  faces: Shape[];
  /** Its lower left corner, and the level direction to its right. */
  origin: Vector3;
  along: Vector3;
  width: number;
  /** Metres up to where it narrows, as under a gable, and up to its highest point. */
  eaves: number;
  apex: number;
}

/** The cosine of the widest angle between a front's widest face and another. */
const MIN_ALIGNMENT = Math.cos((12 * Math.PI) / 180);
/** Metres. A gap or a step of this size does not end a front. */
const MAX_GAP = 0.4;
/** Metres by which the tops of two faces side by side may differ. */
const MAX_STEP = 1.5;
/** Metres that a point may lie off its wall. */
const MAX_DISTANCE = 1;
/** A wall's point lies so far in front of it, which tells it from another that stands back to back with it. */
const STANDOFF = 0.1;
/** Metres. A smaller front has no room for a facade. */
const MIN_SIDE = 1;

/** Groups walls into fronts. What lies below `ground` is foundation, and does not count. */
export function frontsOf(walls: Shape[], ground: number): Front[] {
  const upright = walls.filter((wall) => isVertical(wall) && wall.axes[1][2] > 0.9 && !wall.mirrored);
  const left = new Set(upright.sort((a, b) => b.size[0] - a.size[0]));
  const fronts: Front[] = [];
  for (const widest of left) {
    const faces = [widest];
    left.delete(widest);
    const aligned = [...left].filter(({ axes }) => dot(axes[2], widest.axes[2]) > MIN_ALIGNMENT);
    // The loop also visits the faces that it appends.
    for (const face of faces) {
      for (const other of aligned) if (left.has(other) && adjoin(face, other) && left.delete(other)) faces.push(other);
    }
    fronts.push(frontThrough(faces, ground));
  }
  return fronts.filter(({ width, apex }) => Math.min(width, apex) >= MIN_SIDE);
}

/** The point that names a front: before its middle, on the face that stands there. */
export function pointOf({ faces, origin, along, width }: Front): Vector3 {
  const [x, y] = [0, 1].map((k) => origin[k] + (along[k] * width) / 2);
  const face = faces.reduce((best, next) => (distanceTo(next, x, y, 0) < distanceTo(best, x, y, 0) ? next : best));
  const offset = offsetAlong(face.axes[0], face.origin, x, y);
  return pointIn(face, Math.min(Math.max(offset, 0), face.size[0]), 0, STANDOFF);
}

/** The front that a point names, if any. */
export function frontAt<T extends Front>(fronts: T[], x: number, y: number, within = MAX_DISTANCE): T | undefined {
  const distances = fronts.map(({ faces }) => Math.min(...faces.map((face) => distanceTo(face, x, y, STANDOFF))));
  const least = Math.min(...distances);
  return least <= within ? fronts[distances.indexOf(least)] : undefined;
}

/** A facade reaches the eaves or the apex, whichever distorts it less. */
export function heightFor(
  { width, eaves, apex }: Pick<Front, 'width' | 'eaves' | 'apex'>,
  facade: Pick<Facade, 'width' | 'height'>,
): number {
  const natural = (width * facade.height) / facade.width;
  return natural * natural > eaves * apex ? apex : eaves;
}

function adjoin(a: Shape, b: Shape): boolean {
  const reaches = (from: Shape, to: Shape): boolean =>
    [0, from.size[0]].map((x) => pointIn(from, x, 0, 0)).some(([x, y]) => distanceTo(to, x, y, 0) < MAX_GAP);
  if (!reaches(a, b) && !reaches(b, a)) return false;
  const start = offsetAlong(a.axes[0], a.origin, b.origin[0], b.origin[1]);
  const isStacked = Math.min(start + b.size[0], a.size[0]) - Math.max(start, 0) > MAX_GAP;
  return isStacked || Boolean(a.outline ?? b.outline) || Math.abs(topOf(a) - topOf(b)) < MAX_STEP;
}

function distanceTo({ origin, axes, size }: Shape, x: number, y: number, standoff: number): number {
  const along = offsetAlong(axes[0], origin, x, y);
  return Math.hypot(Math.max(-along, along - size[0], 0), offsetAlong(axes[2], origin, x, y) - standoff);
}

function frontThrough(faces: Shape[], ground: number): Front {
  const [widest] = faces;
  const [along] = widest.axes;
  const corners = faces.flatMap(cornersOf).map(([x, y, z]) => [offsetAlong(along, widest.origin, x, y), z]);
  const extreme = (pick: typeof Math.min, axis: number, among = corners): number =>
    among.reduce((most, corner) => pick(most, corner[axis]), among[0][axis]);
  const [from, to] = [extreme(Math.min, 0), extreme(Math.max, 0)];
  const base = Math.max(extreme(Math.min, 1), ground);
  const near = (end: number): number[][] => corners.filter(([x]) => Math.abs(x - end) < MAX_GAP);
  const apex = extreme(Math.max, 1) - base;
  const eaves = Math.min(extreme(Math.max, 1, near(from)), extreme(Math.max, 1, near(to))) - base;
  const [x, y] = pointIn(widest, from, 0, 0);
  // A wall that is nearly all gable has no eaves to speak of.
  return { faces, origin: [x, y, base], along, width: to - from, eaves: eaves > apex / 3 ? eaves : apex, apex };
}

function cornersOf(face: Shape): Vector3[] {
  return polygonsOf(face).flatMap(([outer]) =>
    outer.flatMap((x, i) => (i & 1 ? [] : [pointIn(face, x, outer[i + 1], 0)])),
  );
}

function topOf({ origin, size }: Shape): number {
  return origin[2] + size[1];
}
