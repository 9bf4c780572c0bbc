import { cross, dot, length, normalize, subtract, type Vector3 } from '../../tiler/geometry/vector.ts';
import { type Bend, bendOf, bowOf, isCreased, SAME_NORMAL, type Side } from './bend.ts';
import { connect, EDGE_CORNERS, type Edge, type Patch, type Surface } from './topology.ts';

/** A tile with more smooth triangles than this is fine already. */
export const MAX_SMOOTH_TRIANGLES = 40_000;
const MIN_BOW_METRES = 0.003;
/** A little more than a step of the grid that a tile's vertices are snapped to. */
const SNAP_METRES = 0.03;
const GROUND: Side = {
  normals: [
    [0, 0, 1],
    [0, 0, 1],
  ],
  isFlat: true,
};

/** The triangles that have a curved edge, in the order of the surfaces. Flat ones at a curved rim are among them. */
export function findPatches(surfaces: Surface[], metresPerUnit: number): Patch[] {
  const smooth = surfaces.map(smoothTriangles);
  const count = smooth.reduce((sum, { size }) => sum + size, 0);
  if (!count || count > MAX_SMOOTH_TRIANGLES) return [];

  const faces = connect(surfaces, smooth, metresPerUnit);
  for (const edge of faces.flatMap((face) => face.edges.filter((own) => own.faces[0] === face))) {
    const bend = bendEdge(edge, SNAP_METRES / metresPerUnit);
    if (bend && bowOf(bend) * metresPerUnit >= MIN_BOW_METRES) edge.bend = bend;
  }
  return faces.filter(({ edges }) => edges.some(({ bend }) => bend));
}

function smoothTriangles({ indices, normalAt }: Surface): Set<number> {
  const smooth = new Set<number>();
  for (let i = 0; i < indices.length && smooth.size <= MAX_SMOOTH_TRIANGLES; i += 3) {
    const first = normalAt(indices[i]);
    const differs = (corner: number): boolean => length(subtract(first, normalAt(indices[i + corner]))) > SAME_NORMAL;
    if (differs(1) || differs(2)) smooth.add(i / 3);
  }
  return smooth;
}

/** An open edge may lie against anything, so it bends only where it is level, as a tower's foot is, and only sideways. */
function bendEdge(edge: Edge, snap: number): Bend | undefined {
  const chord = subtract(edge.ends[1].position, edge.ends[0].position);
  const sides = sidesOf(edge);
  if (sides.length > 1) return bendOf(chord, sides);
  const bend = Math.abs(chord[2]) < snap ? bendOf(chord, [...sides, GROUND]) : undefined;
  return bend && !isOverlapped(edge, snap) ? bend : undefined;
}

/** Whether a shorter or a longer edge runs along this one, as where a facade's pieces end under a dome. */
function isOverlapped(edge: Edge, snap: number): boolean {
  return edge.ends.some((start) => {
    const leaving = ({ ends }: Edge): Vector3 => subtract(ends[ends[0] === start ? 1 : 0].position, start.position);
    const along = normalize(leaving(edge));
    return [...start.edges.values()].some(
      (other) => other !== edge && dot(leaving(other), along) > 0 && length(cross(leaving(other), along)) < snap,
    );
  });
}

function sidesOf(edge: Edge): Side[] {
  return edge.faces.map(({ corners, edges, isFlat }): Side => {
    const [from, to] = EDGE_CORNERS[edges.indexOf(edge)];
    return { normals: [corners[from].normal, corners[to].normal], isFlat };
  });
}

/** Whether a corner is the tip of a cone, where each face has a normal of its own and the surface has none. */
export function isTip({ corners, edges }: Patch, corner: number): boolean {
  const { point } = corners[corner];
  return edges.every((edge) => {
    const end = edge.ends.indexOf(point);
    return end < 0 || (isCreased(sidesOf(edge), end) && !isCreased(sidesOf(edge), 1 - end));
  });
}
