import type { Vector3 } from '../../tiler/geometry/vector.ts';
import type { Bend } from './bend.ts';

/** Indexed triangles with unit normals; z is up. */
export interface Surface {
  indices: ArrayLike<number>;
  positionAt(vertex: number): Vector3;
  normalAt(vertex: number): Vector3;
}

/** A place where vertices of any surface meet. */
export interface Point {
  id: number;
  position: Vector3;
  /** By the id of their other end. */
  edges: Map<number, Edge>;
}

export interface Edge {
  /** The lower id first. */
  ends: [Point, Point];
  faces: Patch[];
  bend?: Bend;
}

/** A triangle. Its corners go by id, so that both faces of an edge compute its curve alike to the last bit. */
export interface Patch {
  surface: number;
  triangle: number;
  corners: { point: Point; vertex: number; normal: Vector3 }[];
  /** Whether that order is against its winding. */
  isReversed: boolean;
  isFlat: boolean;
  /** Between the corners that `EDGE_CORNERS` names. */
  edges: Edge[];
}

export const EDGE_CORNERS = [
  [0, 1],
  [1, 2],
  [0, 2],
];

/** The smooth triangles and all that touch them, joined by position: a crease or a new colour splits vertices. */
export function connect(surfaces: Surface[], smooth: Set<number>[], metresPerUnit: number): Patch[] {
  const keyOf = (position: Vector3): string => position.map((value) => Math.round(value * metresPerUnit * 1000)).join();
  const points = new Map<string, Point>();
  const pointsOfVertices = surfaces.map((): Point[] => []);
  const pointOf = (surface: number, vertex: number): Point => {
    if (pointsOfVertices[surface][vertex]) return pointsOfVertices[surface][vertex];
    const position = surfaces[surface].positionAt(vertex);
    const key = keyOf(position);
    const point = points.get(key) ?? { id: points.size, position, edges: new Map() };
    points.set(key, point);
    pointsOfVertices[surface][vertex] = point;
    return point;
  };
  for (const [surface, triangles] of smooth.entries()) {
    for (const triangle of triangles)
      for (let k = 0; k < 3; k++) pointOf(surface, surfaces[surface].indices[3 * triangle + k]);
  }
  const smoothPoints = points.size;

  const faces: Patch[] = [];
  for (const [surface, { indices, normalAt }] of surfaces.entries()) {
    for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
      const vertices = [0, 1, 2].map((k) => indices[3 * triangle + k]);
      const [a, b, c] = vertices.map((vertex) => pointOf(surface, vertex).id);
      const order = (b - a) * (c - b) * (c - a);
      if (!order || Math.min(a, b, c) >= smoothPoints) continue;
      const corners = vertices
        .map((vertex) => ({ point: pointOf(surface, vertex), vertex, normal: normalAt(vertex) }))
        .sort((left, right) => left.point.id - right.point.id);
      const edges = EDGE_CORNERS.map(([from, to]) => edgeBetween(corners[from].point, corners[to].point));
      const face = { surface, triangle, corners, edges, isReversed: order < 0, isFlat: !smooth[surface].has(triangle) };
      for (const edge of edges) edge.faces.push(face);
      faces.push(face);
    }
  }
  return faces;
}

function edgeBetween(from: Point, to: Point): Edge {
  const edge = from.edges.get(to.id) ?? { ends: [from, to], faces: [] };
  from.edges.set(to.id, edge);
  to.edges.set(from.id, edge);
  return edge;
}
