import { type Mesh, pickVertices } from './mesh.ts';
import { add, cross, dot, length, normalize, pointAt, scale, subtract, type Vector3 } from './vector.ts';

/** Triangles that meet at more than 40 degrees have an edge between them. */
const CREASE = Math.cos((40 * Math.PI) / 180);

/** A face with this many times the area of its neighbours is a plane that they round off, and stays flat. */
const DOMINANCE = 6;
/** A curve is made of many planes, or of a few that turn far. A shallow roof or a bent wall is neither. */
const CURVE = { manyPlanes: 12, fewPlanes: 6, turn: Math.cos(Math.PI / 4) };
const SAME_PLANE = Math.cos(Math.PI / 360);

/** A triangle at one of its vertices. */
interface Corner {
  vertex: number;
  normal: Vector3;
  area: number;
  angle: number;
  fan: Fan;
  /** The triangle's three. */
  siblings: Corner[];
}

/** The corners around one point that no crease parts. */
type Fan = Corner[];

/** Twice the triangle's area, along its normal. */
export function areaVector(positions: number[], indices: number[], start: number): Vector3 {
  const corner = pointAt(positions, indices[start]);
  return cross(
    subtract(pointAt(positions, indices[start + 1]), corner),
    subtract(pointAt(positions, indices[start + 2]), corner),
  );
}

/** The mesh with new normals: smooth across gentle bends, sharp at creases. Unused vertices and flat triangles go. */
export function withCreasedNormals(mesh: Mesh): Mesh {
  const corners = cornersOf(mesh);
  const smooth = new Map<Fan, Vector3>();
  for (const sheet of sheetsOf(corners)) {
    if (isCurve(sheet)) for (const fan of sheet) smooth.set(fan, normalOfFan(fan));
  }
  const picked: number[] = [];
  const normals: Vector3[] = [];
  const copiesOf: number[][] = [];
  const indices = corners.map(({ vertex, fan, normal: own }) => {
    const normal = smooth.get(fan) ?? own;
    copiesOf[vertex] ??= [];
    const copy = copiesOf[vertex].find((other) => dot(normals[other], normal) > SAME_PLANE);
    if (copy !== undefined) return copy;
    normals.push(normal);
    copiesOf[vertex].push(picked.length);
    return picked.push(vertex) - 1;
  });
  return pickVertices(mesh, picked, indices, normals.flat());
}

function cornersOf({ positions, indices }: Mesh): Corner[] {
  const fansAt = new Map<string, Fan[]>();
  const corners: Corner[] = [];
  for (let start = 0; start < indices.length; start += 3) {
    const vector = areaVector(positions, indices, start);
    const area = length(vector);
    if (!area) continue;
    const normal = normalize(vector);
    const points = [0, 1, 2].map((k) => pointAt(positions, indices[start + k]));
    const siblings: Corner[] = [];
    for (const [k, point] of points.entries()) {
      const key = point.map((metres) => Math.round(metres * 1000)).join();
      const around = fansAt.get(key) ?? [];
      fansAt.set(key, around);
      const fan = around.find(([first]) => dot(first.normal, normal) > CREASE) ?? [];
      if (!fan.length) around.push(fan);
      const angle = Math.atan2(area, dot(subtract(points[(k + 1) % 3], point), subtract(points[(k + 2) % 3], point)));
      const corner = { vertex: indices[start + k], normal, area, angle, fan, siblings };
      for (const list of [fan, siblings, corners]) list.push(corner);
    }
  }
  return corners;
}

/** The fans, grouped into the surfaces between creases. */
function* sheetsOf(corners: Corner[]): Generator<Fan[]> {
  const seen = new Set<Fan>();
  for (const corner of corners) {
    const sheet: Fan[] = [];
    const reach = ({ fan }: Corner): void => {
      if (!seen.has(fan)) sheet.push(fan);
      seen.add(fan);
    };
    reach(corner);
    for (const fan of sheet) for (const { siblings } of fan) siblings.forEach(reach);
    if (sheet.length) yield sheet;
  }
}

function isCurve(sheet: Fan[]): boolean {
  const planes: Vector3[] = [];
  for (const fan of sheet) {
    for (const { normal } of fan) {
      if (planes.every((plane) => dot(plane, normal) < SAME_PLANE)) planes.push(normal);
      if (planes.length === CURVE.manyPlanes) return true;
    }
  }
  return planes.length >= CURVE.fewPlanes && planes.some((a) => planes.some((b) => dot(a, b) < CURVE.turn));
}

/** Weighted by angles, so that it does not matter which diagonal splits a quad. */
function normalOfFan(fan: Fan): Vector3 {
  const largest = fan.reduce((most, corner) => (corner.area > most.area ? corner : most));
  const others = fan.filter(({ normal }) => dot(normal, largest.normal) < SAME_PLANE);
  if (others.every(({ area }) => DOMINANCE * area < largest.area)) return largest.normal;
  return normalize(fan.map(({ normal, angle }) => scale(normal, angle)).reduce(add));
}

/** Whether the normals can be trusted: none is zero, and hardly any triangle faces away from its own. */
export function hasSoundNormals({ positions, normals, indices }: Mesh): boolean {
  if (normals.length !== positions.length) return false;
  let [total, contrary] = [0, 0];
  for (let start = 0; start < indices.length; start += 3) {
    const corners = indices.slice(start, start + 3).map((vertex) => pointAt(normals, vertex));
    if (corners.some((normal) => !(Math.abs(length(normal) - 1) < 0.01))) return false;
    const area = areaVector(positions, indices, start);
    total += length(area);
    if (corners.some((normal) => dot(normal, area) < 0)) contrary += length(area);
  }
  return contrary <= 0.005 * total;
}
