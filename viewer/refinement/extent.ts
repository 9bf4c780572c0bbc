import { add, cross, dot, length, normalize, scale, subtract, type Vector3 } from '../../tiler/geometry/vector.ts';
import { bowOf } from './bend.ts';
import type { Edge, Patch } from './topology.ts';

/** All that an edge's depth is chosen from. It belongs to the edge, so its faces cannot disagree. */
export interface Extent {
  middle: Vector3;
  halfLength: number;
  /** 0 for a straight edge. */
  bow: number;
  /** The radius about the middle that holds its faces. */
  reach: number;
  /** The cone that holds their normals, by its axis and its half angle. */
  axis: Vector3;
  spread: number;
}

/** For each patch, those of its three edges. */
export function extentsOf(patches: Patch[]): Extent[][] {
  const edges = new Set(patches.flatMap((patch) => patch.edges));
  const extents = new Map([...edges].map((edge) => [edge, extentOf(edge)]));
  return patches.map((patch) => patch.edges.map((edge) => extents.get(edge) as Extent));
}

function extentOf({ ends: [from, to], faces, bend }: Edge): Extent {
  const middle = scale(add(from.position, to.position), 0.5);
  const halfLength = length(subtract(to.position, middle));
  if (!bend) return { middle, halfLength, bow: 0, reach: halfLength, axis: [0, 0, 0], spread: Math.PI };

  const normals = faces.flatMap((face) => [faceNormal(face), ...face.corners.map(({ normal }) => normal)]);
  const axis = unit(normals.reduce(add));
  const least = normals.reduce((cosine, normal) => Math.min(cosine, dot(normal, axis)), 1);
  const reach = faces.reduce((most, face) => Math.max(most, reachOf(face, middle)), 0);
  return { middle, halfLength, bow: bowOf(bend), reach, axis, spread: Math.acos(Math.max(least, -1)) };
}

function reachOf({ corners, edges }: Patch, middle: Vector3): number {
  const farthest = Math.max(...corners.map(({ point }) => length(subtract(point.position, middle))));
  return farthest + 2 * Math.max(...edges.map(({ bend }) => (bend ? bowOf(bend) : 0)));
}

function faceNormal({ corners, isReversed }: Patch): Vector3 {
  const [a, b, c] = corners.map(({ point }) => point.position);
  return unit(scale(cross(subtract(b, a), subtract(c, a)), isReversed ? -1 : 1));
}

function unit(vector: Vector3): Vector3 {
  return length(vector) ? normalize(vector) : vector;
}
