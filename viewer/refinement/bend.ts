// The edges of curved PN triangles, after Vlachos, Peters, Boyd and Mitchell, "Curved PN Triangles" (I3D 2001). There
// each triangle bends its own edges, which tears creases open. Here an edge has one curve for all faces that meet in it.
import { add, cross, dot, length, normalize, scale, subtract, type Vector3 } from '../../tiler/geometry/vector.ts';

/** One of the faces at an edge, by its normals at the edge's two ends. */
export interface Side {
  normals: [Vector3, Vector3];
  isFlat: boolean;
}

/** How far a cubic's two inner control points lie from the thirds of the straight edge. */
export type Bend = [Vector3, Vector3];

const sine = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);

/** Normals nearer than this differ only by their rounding. */
export const SAME_NORMAL = sine(0.3);
/** Below this, the line in which two rounded normals' planes meet is too uncertain to follow. */
const CREASE = sine(25);
const CREASE_NOISE = sine(2);
/** No curve is drawn so coarsely that it leaves its chords more steeply. A box with averaged normals has 35 degrees. */
const STEEPEST = sine(31);

/** The curve of an edge, or nothing if it is straight. It never leaves the plane of a flat side. */
export function bendOf(chord: Vector3, sides: Side[]): Bend | undefined {
  const curved = sides.filter(({ isFlat }) => !isFlat);
  if (curved.every(({ normals }) => length(subtract(...normals)) < SAME_NORMAL)) return undefined;
  const planes = sides.filter(({ isFlat }) => isFlat).map(({ normals }) => normals[0]);
  if (planes.some((plane) => length(cross(plane, planes[0])) > CREASE_NOISE)) return undefined;

  const third = length(chord) / 3;
  const [start, end] = [1, -1].map((sign, at) => {
    const along = scale(normalize(chord), sign);
    const normals = curved.map((side) => side.normals[at]);
    return planes.length ? swerveInPlane(along, meanOf(normals), planes[0]) : swerve(along, normals);
  });
  const steepness = Math.max(length(start), length(end));
  const isNoise = steepness < CREASE_NOISE && (isCreased(curved, 0) || isCreased(curved, 1));
  return isNoise || steepness > STEEPEST ? undefined : [scale(start, third), scale(end, third)];
}

/** Whether the sides disagree about the normal at one end. */
export function isCreased(sides: Side[], end: number): boolean {
  return sides.some(({ normals }) => length(subtract(normals[end], sides[0].normals[end])) > CREASE_NOISE);
}

/** The farthest that the curve can lie from its chord. Each halving of the chord quarters it. */
export function bowOf([start, end]: Bend): number {
  return 0.75 * Math.max(length(start), length(end));
}

/** From a unit chord to its shadow on the tangent plane, or on the crease where there are several. */
function swerve(along: Vector3, normals: Vector3[]): Vector3 {
  const crease = normals.map((normal) => cross(normals[0], normal)).find((line) => length(line) > CREASE);
  if (crease) return onto(along, crease);
  const normal = meanOf(normals);
  return scale(normal, -dot(along, normal));
}

function swerveInPlane(along: Vector3, normal: Vector3, plane: Vector3): Vector3 {
  const crease = cross(normal, plane);
  if (length(crease) < CREASE) return [0, 0, 0];
  const offset = onto(along, crease);
  return subtract(offset, scale(plane, dot(offset, plane)));
}

function onto(along: Vector3, line: Vector3): Vector3 {
  return subtract(scale(line, dot(along, line) / dot(line, line)), along);
}

/** The back of a sheet has the same tangent plane as its front. */
function meanOf(normals: Vector3[]): Vector3 {
  return normalize(normals.reduce((sum, normal) => (dot(sum, normal) < 0 ? subtract : add)(sum, normal)));
}
