import { length, pointAt, type Vector3 } from '../../geometry/vector.ts';
import { areaVectorOf } from '../points/normals.ts';
import { sampleSurface } from '../points/sample.ts';
import { pickPoints, type Scan, squaredDistance } from '../points/scan.ts';
import { MAX_PATCHES } from './defaults.ts';
import { geodesicCells, piecesOf, surfaceGraph } from './surface-graph.ts';

/** A piece of the reference that moves rigidly. */
export interface Patch {
  centre: Vector3;
  neighbours: number[];
  /** Evenly spread points that stand for its surface, however finely or coarsely that is meshed. */
  points: Float64Array;
  normals: Float64Array;
}

export interface PatchedSurface {
  /** Neighbours have near numbers, which keeps the normal equations narrow. */
  patches: Patch[];
  /** The patch of each vertex. */
  owners: Uint32Array;
  area: number;
  /** That of a disc as large as the mean patch. */
  radius: number;
  /** The number of all the patches' points. */
  pointCount: number;
}

const POINTS_PER_PATCH = 25;
const FEWEST_POINTS = 500;
const CANDIDATES_PER_POINT = 6;

export function splitIntoPatches(mesh: Scan, count: number): PatchedSurface {
  const graph = surfaceGraph(mesh, 1 / Math.min(2 * count, MAX_PATCHES));
  const { seeds, owners: cellOf } = geodesicCells(graph, mesh.positions, count);
  const touching = seeds.map(() => new Set<number>());
  for (const [vertex, others] of graph.entries()) {
    for (const other of others) if (cellOf[other] !== cellOf[vertex]) touching[cellOf[vertex]].add(cellOf[other]);
  }
  const order = piecesOf(touching.map((cells) => [...cells])).flat();
  const rankOf = seeds.map((_, cell) => order.indexOf(cell));

  const candidates = sampleSurface(mesh, Math.max(POINTS_PER_PATCH * count, FEWEST_POINTS) * CANDIDATES_PER_POINT);
  const members = seeds.map((): number[] => []);
  for (const [i, vertex] of candidates.vertices.entries()) members[cellOf[vertex]].push(i);
  const patches = order.map((cell): Patch => {
    const chosen = spreadOut(candidates.positions, members[cell]);
    const points = pickPoints(candidates.positions, chosen);
    return {
      centre: chosen.length ? meanOf(points) : pointAt(mesh.positions, seeds[cell]),
      neighbours: [...touching[cell]].map((other) => rankOf[other]),
      points,
      normals: pickPoints(candidates.normals, chosen),
    };
  });
  let area = 0;
  for (let t = 0; t < mesh.triangles.length; t += 3)
    area += length(areaVectorOf(mesh.positions, mesh.triangles, t)) / 2;
  return {
    patches,
    owners: cellOf.map((cell) => rankOf[cell]),
    area,
    radius: Math.sqrt(area / patches.length / Math.PI),
    pointCount: patches.reduce((sum, { points }) => sum + points.length / 3, 0),
  };
}

/** The patches that have a say in a point of patch `owner`, and their Gaussian weights, which add up to 1. */
export function blendAt({ patches, radius }: PatchedSurface, owner: number, point: Vector3): Map<number, number> {
  const voters = [owner, ...patches[owner].neighbours];
  const distances = voters.map((k) => squaredDistance(patches[k].centre, 0, point, 0));
  const nearest = Math.min(...distances);
  const weights = distances.map((distance) => Math.exp((nearest - distance) / radius ** 2));
  const total = weights.reduce((sum, weight) => sum + weight);
  return new Map(voters.map((k, i) => [k, weights[i] / total]));
}

/** Picks each point where those picked before are farthest. */
function spreadOut(points: Float64Array, candidates: number[]): number[] {
  const gaps = candidates.map(() => Infinity);
  return Array.from({ length: Math.ceil(candidates.length / CANDIDATES_PER_POINT) }, () => {
    const next = candidates[gaps.indexOf(Math.max(...gaps))];
    for (const [i, other] of candidates.entries())
      gaps[i] = Math.min(gaps[i], squaredDistance(points, next, points, other));
    return next;
  });
}

function meanOf(points: Float64Array): Vector3 {
  const mean: Vector3 = [0, 0, 0];
  for (const [i, value] of points.entries()) mean[i % 3] += (3 * value) / points.length;
  return mean;
}
