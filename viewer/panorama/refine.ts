// Refinement for a cylindrical projection, after Lorenz and Döllner, "Dynamic Mesh Refinement on GPU using Geometry
// Shaders" (WSCG 2008). This is the reference for webgpu/refine-shader.ts, and serves browsers without WebGPU.
//
// An even pattern cannot follow a long wall that passes close by, nor a triangle across the seam or around the axis.
// So a triangle is first cut into patches, each in one of four perspective quadrants, and the pattern is laid on the
// quadrant's image plane. There, a piece's error depends on its size in the picture alone.
import { cross, dot, length, subtract, type Vector3 } from '../../tiler/geometry/vector.ts';
import { buildPatterns, patternIndex } from '../refinement/patterns.ts';
import { type Mesh, VERTEX } from './scene.ts';
import type { View } from './view.ts';

export const PATTERNS = buildPatterns(6);

/** How far a straight piece may stray from its curve, in pixels. */
export const TOLERANCE = 0.15;

/** Patch corners lie on a grid this fine, so weighted sums of them are exact, and neighbours meet bit for bit. */
export const GRID = 2 ** 15;

/** A triangle whose plane passes closer to the eye than this many metres is seen edge on. */
export const EDGE_ON = 1e-4;

/** Three coordinates, and the weights of the source triangle's first two corners. */
type Point = [x: number, y: number, z: number, u: number, v: number];

/** The azimuth counts from the heading, and the nearness is 1 over the level distance. */
export type PieceCorner = [azimuth: number, rise: number, nearness: number, u: number, v: number];

/** The azimuth of the first quadrant's middle, so that the seam at the back is its left edge. */
export function firstAxis({ heading }: View): [east: number, north: number] {
  return [Math.sin(heading - 0.75 * Math.PI), Math.cos(heading - 0.75 * Math.PI)];
}

/** The heights on a quadrant's image plane that hold the whole window. Its sides are √2 from the eye. */
export function planeRange({ top, bottom }: View): [low: number, high: number] {
  return [Math.min(bottom * Math.SQRT2, 0) - 0.01, Math.max(top * Math.SQRT2, 0) + 0.01];
}

/** Calls `emit` with the three corners of each piece in turn. A triangle that cannot be seen is not refined. */
export function refine(mesh: Mesh, view: View, emit: (triangle: number, corner: PieceCorner) => void): void {
  const { vertices, indices } = mesh;
  const [east, north] = firstAxis(view);
  const [low, high] = planeRange(view);
  const planes: Vector3[] = [
    [1, 1, 0],
    [-1, 1, 0],
    [0, high, -1],
    [0, -low, 1],
  ];
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const [a, b, c] = [0, 1, 2].map((corner): Vector3 => {
      const at = indices[3 * triangle + corner] * VERTEX.width;
      const [x, y, z] = subtract([vertices[at], vertices[at + 1], vertices[at + 2]], view.eye);
      return [x * north - y * east, x * east + y * north, z];
    });
    const normal = cross(subtract(b, a), subtract(c, a));
    const facing = -dot(normal, a);
    if ((mesh.isDoubleSided ? Math.abs(facing) : facing) <= EDGE_ON * length(normal)) continue;

    const corners = [a, b, c].map(([x, y, z], corner): Point => [x, y, z, +(corner === 0), +(corner === 1)]);
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const fan = planes.reduce(clip, corners).map(toImagePlane);
      for (let i = 2; i < fan.length; i++) {
        refinePatch([fan[0], fan[i - 1], fan[i]], quadrant, view, (corner) => emit(triangle, corner));
      }
      for (const corner of corners) [corner[0], corner[1]] = [-corner[1], corner[0]];
    }
  }
}

function clip(polygon: Point[], [x, y, z]: Vector3): Point[] {
  const sides = polygon.map((point) => x * point[0] + y * point[1] + z * point[2]);
  if (sides.every((side) => side >= 0)) return polygon;
  if (sides.every((side) => side < 0)) return [];
  return polygon.flatMap((point, i) => {
    const next = (i + 1) % polygon.length;
    const kept = sides[i] >= 0 ? [point] : [];
    if (sides[i] >= 0 === sides[next] >= 0) return kept;
    // From the inside out, so that both triangles at this edge get the same point.
    const [from, to] = sides[i] >= 0 ? [i, next] : [next, i];
    const share = sides[from] / (sides[from] - sides[to]);
    return [...kept, polygon[from].map((value, k) => value + share * (polygon[to][k] - value)) as Point];
  });
}

function toImagePlane([x, depth, z, u, v]: Point): Point {
  return [Math.round((x / depth) * GRID) / GRID, Math.round((z / depth) * GRID) / GRID, 1 / depth, u, v];
}

/** A line becomes a sinusoid, whose chord over an angle strays by an eighth of its square, times the rise. */
function depthOfEdge(from: Point, to: Point, scale: number): number {
  const rise = Math.max(Math.abs(from[1]), Math.abs(to[1]), 1);
  const pieces = Math.abs(to[0] - from[0]) * Math.sqrt((rise * scale) / (8 * TOLERANCE));
  return Math.min(Math.ceil(Math.log2(Math.max(pieces, 1))), PATTERNS.maxDepth);
}

function refinePatch([a, b, c]: Point[], quadrant: number, view: View, emit: (corner: PieceCorner) => void): void {
  const azimuthAt = (x: number): number => ((quadrant - 1.5) * Math.PI) / 2 + Math.atan(x);
  const reach = view.width / view.scale / 2;
  if (azimuthAt(Math.min(a[0], b[0], c[0])) > reach || azimuthAt(Math.max(a[0], b[0], c[0])) < -reach) return;

  const { scale } = view;
  const { table, corners, maxDepth } = PATTERNS;
  const pattern = patternIndex(
    [depthOfEdge(a, b, scale), depthOfEdge(b, c, scale), depthOfEdge(c, a, scale)],
    maxDepth,
  );
  const first = 6 * table[2 * pattern];
  for (let at = first; at < first + 6 * table[2 * pattern + 1]; at += 2) {
    const [wa, wb, wc] = [corners[at], corners[at + 1], 1 - corners[at] - corners[at + 1]];
    const onPlane = (k: number): number => wa * a[k] + wb * b[k] + wc * c[k];
    const inSpace = (k: number): number => (wa * a[2] * a[k] + wb * b[2] * b[k] + wc * c[2] * c[k]) / onPlane(2);
    const toCylinder = 1 / Math.sqrt(1 + onPlane(0) ** 2);
    emit([azimuthAt(onPlane(0)), onPlane(1) * toCylinder, onPlane(2) * toCylinder, inSpace(3), inSpace(4)]);
  }
}
