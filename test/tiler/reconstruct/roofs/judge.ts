// Judges written CityJSONSeq on its integer vertices. It shares no code with the tiler, so that a fault cannot hide in both.
import earcut from 'earcut';

type Point = number[];

export interface Judged {
  id: string;
  attributes: Record<string, unknown>;
  /** Every edge of every solid is used once in each direction, and the volume is positive. */
  isClosed: boolean;
  /** The rest is in the file's units. */
  volume: number;
  /** The farthest that a vertex lies from its face's plane. */
  warp: number;
  faces: { type: string; rings: Point[][]; normal: Point }[];
  covers(x: number, y: number): boolean;
  distanceTo(point: Point): number;
}

interface Solid {
  boundaries: number[][][][];
  semantics: { surfaces: { type: string }[]; values: number[][] };
}

const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Point, b: Point): Point => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const edgesOf = <T>(ring: T[]): T[][] => ring.map((from, i) => [from, ring[(i + 1) % ring.length]]);

export function judge(text: string): Judged[] {
  const [{ transform }, ...features] = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return features.map(({ id, CityObjects, vertices }) => {
    const solids = Object.values<{ geometry?: Solid[] }>(CityObjects).flatMap(({ geometry = [] }) => geometry);
    const place = (index: number): Point =>
      vertices[index].map((n: number, i: number) => n * transform.scale[i] + transform.translate[i]);
    const faces = solids.flatMap(({ boundaries: [shell], semantics }) =>
      shell.map((face, i) => {
        const rings = face.map((ring) => ring.map(place));
        return { type: semantics.surfaces[semantics.values[0][i]].type, rings, normal: normalOf(rings[0]) };
      }),
    );
    const triangles = faces.flatMap(({ rings, normal }) => trianglesOf(rings, normal));
    const floor = faces.filter(({ type }) => type === 'GroundSurface').flatMap(({ rings }) => rings.flatMap(edgesOf));
    const volumes = solids.map(({ boundaries: [shell] }) => volumeOf(shell.flat().map((ring) => ring.map(place))));
    const isPaired = ({ boundaries: [shell] }: Solid): boolean =>
      pairsUp(shell.flat().map((ring) => ring.map((i) => vertices[i].join())));
    return {
      id,
      attributes: CityObjects[id].attributes,
      isClosed: solids.length > 0 && solids.every(isPaired) && volumes.every((volume) => volume > 0),
      volume: volumes.reduce((a, b) => a + b, 0),
      warp: Math.max(...faces.map(({ rings, normal }) => warpOf(rings.flat(), normal))),
      faces,
      covers: (x, y) =>
        floor.filter(([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
          .length %
          2 ===
        1,
      distanceTo: (point) =>
        triangles.reduce((least, triangle) => Math.min(least, distanceToTriangle(point, triangle, least)), Infinity),
    };
  });
}

export function rmsDistance(building: Judged, points: Point[]): number {
  return Math.sqrt(points.reduce((sum, point) => sum + building.distanceTo(point) ** 2, 0) / points.length);
}

function pairsUp(rings: string[][]): boolean {
  const edges = rings.flatMap(edgesOf);
  const names = new Set(edges.map(([from, to]) => `${from} ${to}`));
  return names.size === edges.length && edges.every(([from, to]) => from !== to && names.has(`${to} ${from}`));
}

function volumeOf(rings: Point[][]): number {
  const apex = rings[0][0];
  const cones = rings.flatMap((ring) =>
    edgesOf(ring).map(([a, b]) => dot(minus(ring[0], apex), cross(minus(a, apex), minus(b, apex)))),
  );
  return cones.reduce((a, b) => a + b) / 6;
}

function normalOf(ring: Point[]): Point {
  const sum = edgesOf(ring)
    .map(([a, b]) => cross(minus(a, ring[0]), minus(b, ring[0])))
    .reduce((a, b) => a.map((value, i) => value + b[i]));
  return sum.map((value) => value / Math.hypot(...sum));
}

function warpOf(points: Point[], normal: Point): number {
  const heights = points.map((point) => dot(minus(point, points[0]), normal));
  return (Math.max(...heights) - Math.min(...heights)) / 2;
}

function trianglesOf(rings: Point[][], normal: Point): Point[][] {
  const dropped = normal.map(Math.abs).indexOf(Math.max(...normal.map(Math.abs)));
  const points = rings.flat();
  const flat = points.flatMap((point) => minus(point, points[0]).filter((_, axis) => axis !== dropped));
  const indices = earcut(
    flat,
    rings.slice(1).map((_, i) => rings.slice(0, i + 1).flat().length),
  );
  return Array.from({ length: indices.length / 3 }, (_, t) => {
    const corners = indices.slice(3 * t, 3 * t + 3).map((i) => points[i]);
    return [...corners, normalOf(corners)];
  });
}

function distanceToTriangle(point: Point, [a, b, c, normal]: Point[], enough: number): number {
  const height = Math.abs(dot(minus(point, a), normal));
  if (height >= enough) return height;
  const edges = edgesOf([a, b, c]).map(([from, to]) => [minus(to, from), minus(point, from)]);
  if (edges.every(([edge, offset]) => dot(cross(edge, offset), normal) >= 0)) return height;
  const distances = edges.map(([edge, offset]) => {
    const share = Math.min(Math.max(dot(offset, edge) / dot(edge, edge), 0), 1);
    return Math.hypot(...offset.map((value, i) => value - share * edge[i]));
  });
  return Math.min(...distances);
}
