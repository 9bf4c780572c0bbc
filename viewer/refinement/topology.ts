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
  const points = new Points(metresPerUnit);
  for (const [surface, { indices, positionAt }] of surfaces.entries()) {
    for (const triangle of smooth[surface]) {
      for (let k = 0; k < 3; k++) points.add(positionAt(indices[3 * triangle + k]));
    }
  }
  const smoothPoints = points.count;
  const isOnCurve = (position: Vector3): boolean => (points.find(position)?.id ?? smoothPoints) < smoothPoints;

  const faces: Patch[] = [];
  for (const [surface, { indices, positionAt, normalAt }] of surfaces.entries()) {
    for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
      const vertices = [0, 1, 2].map((k) => indices[3 * triangle + k]);
      const positions = vertices.map(positionAt);
      if (!positions.some(isOnCurve)) continue;
      const corners = vertices.map((vertex, k) => ({
        point: points.add(positions[k]),
        vertex,
        normal: normalAt(vertex),
      }));
      const [a, b, c] = corners.map(({ point }) => point.id);
      const order = (b - a) * (c - b) * (c - a);
      if (!order) continue;
      corners.sort((left, right) => left.point.id - right.point.id);
      const edges = EDGE_CORNERS.map(([from, to]) => edgeBetween(corners[from].point, corners[to].point));
      const face = { surface, triangle, corners, edges, isReversed: order < 0, isFlat: !smooth[surface].has(triangle) };
      for (const edge of edges) edge.faces.push(face);
      faces.push(face);
    }
  }
  return faces;
}

/** One point for each millimetre of space. */
class Points {
  count = 0;
  readonly #millimetresPerUnit: number;
  /** By x, then by y and z. */
  readonly #slices = new Map<number, Map<number, Point>>();

  constructor(metresPerUnit: number) {
    this.#millimetresPerUnit = 1000 * metresPerUnit;
  }

  find(position: Vector3): Point | undefined {
    return this.#slices.get(this.#round(position[0]))?.get(this.#keyInSlice(position));
  }

  add(position: Vector3): Point {
    const known = this.find(position);
    if (known) return known;
    const point = { id: this.count++, position, edges: new Map() };
    const x = this.#round(position[0]);
    this.#slices.set(x, (this.#slices.get(x) ?? new Map()).set(this.#keyInSlice(position), point));
    return point;
  }

  #keyInSlice(position: Vector3): number {
    return this.#round(position[1]) * 2 ** 24 + this.#round(position[2]);
  }

  #round(units: number): number {
    return Math.round(units * this.#millimetresPerUnit);
  }
}

function edgeBetween(from: Point, to: Point): Edge {
  const edge = from.edges.get(to.id) ?? { ends: [from, to], faces: [] };
  from.edges.set(to.id, edge);
  to.edges.set(from.id, edge);
  return edge;
}
