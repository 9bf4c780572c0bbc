import { weld } from '../../../compression/weld.ts';
import { length } from '../../geometry/vector.ts';
import { KdTree } from '../points/kd-tree.ts';
import { areaVectorOf } from '../points/normals.ts';
import { pickPoints, type Scan, squaredDistance } from '../points/scan.ts';

/** For each vertex, those that it is joined to. */
export type Graph = number[][];

const WELD_CELLS = 2 ** 20;

/**
 * The mesh's edges, also across seams where vertices coincide. A piece with less than `leastShare` of the area
 * cannot be tracked alone, so it is tied to the nearest piece that can. Coordinates are of the order of 1.
 */
export function surfaceGraph({ positions, triangles }: Scan, leastShare: number): Graph {
  const graph: Graph = Array.from({ length: positions.length / 3 }, () => []);
  const join = (a: number, b: number): void => {
    if (a === b || graph[a].includes(b)) return;
    graph[a].push(b);
    graph[b].push(a);
  };
  for (let i = 0; i < triangles.length; i++) join(triangles[i], triangles[i % 3 === 2 ? i - 2 : i + 1]);
  const cells = Int32Array.from(positions, (value) => Math.round(value * WELD_CELLS));
  const { rows, indices } = weld(cells, 3, [...graph.keys()]);
  for (const [vertex, welded] of indices.entries()) join(vertex, rows[welded]);

  const areas = new Float64Array(graph.length);
  for (let t = 0; t < triangles.length; t += 3) areas[triangles[t]] += length(areaVectorOf(positions, triangles, t));
  const areaOf = (vertices: number[]): number => vertices.reduce((sum, vertex) => sum + areas[vertex], 0);
  const pieces = piecesOf(graph).sort((a, b) => areaOf(b) - areaOf(a));
  const leastArea = leastShare * areaOf(pieces.flat());
  const firstCrumb = pieces.findIndex((piece, i) => i > 0 && areaOf(piece) < leastArea);
  if (firstCrumb < 0) return graph;
  const anchors = pieces.slice(0, firstCrumb).flat();
  const tree = new KdTree(pickPoints(positions, anchors));
  for (const [vertex] of pieces.slice(firstCrumb)) join(vertex, anchors[tree.nearest(positions, vertex)[0]]);
  return graph;
}

/** The connected pieces, each in breadth-first order. */
export function piecesOf(graph: Graph): number[][] {
  const isSeen = new Uint8Array(graph.length);
  const pieces: number[][] = [];
  for (const start of graph.keys()) {
    if (isSeen[start]) continue;
    const piece = [start];
    isSeen[start] = 1;
    for (const vertex of piece) {
      for (const next of graph[vertex]) {
        if (!isSeen[next]) piece.push(next);
        isSeen[next] = 1;
      }
    }
    pieces.push(piece);
  }
  return pieces;
}

/**
 * Splits the vertices into about `count` geodesic Voronoi cells, seeding each where the others are farthest.
 * Every connected piece gets at least one.
 */
export function geodesicCells(
  graph: Graph,
  positions: Float64Array,
  count: number,
): { seeds: number[]; owners: Uint32Array } {
  const distances = new Float64Array(graph.length).fill(Infinity);
  const owners = new Uint32Array(graph.length);
  const seeds: number[] = [];
  // Rounding must not decide between equal distances, or the cells would depend on the unit of length.
  const slack = 1e-6;
  for (;;) {
    let seed = 0;
    for (let i = 1; i < distances.length; i++) if (distances[i] > distances[seed] + slack) seed = i;
    if (distances[seed] <= slack || (seeds.length >= count && distances[seed] < Infinity)) return { seeds, owners };
    distances[seed] = 0;
    owners[seed] = seeds.push(seed) - 1;
    for (let front = new Set([seed]); front.size > 0; ) {
      const reached = new Set<number>();
      for (const vertex of front) {
        for (const next of graph[vertex]) {
          const distance = distances[vertex] + Math.sqrt(squaredDistance(positions, vertex, positions, next));
          if (distance + slack >= distances[next]) continue;
          distances[next] = distance;
          owners[next] = owners[seed];
          reached.add(next);
        }
      }
      front = reached;
    }
  }
}
