// WebGL 2 has no indirect draws, so the CPU has to say how many subtriangles there can be before the GPU knows.
import { dot, length, subtract, type Vector3 } from '../../tiler/geometry/vector.ts';
import type { Extent } from './extent.ts';
import { buildPatterns, type Depths, patternIndex } from './patterns.ts';

export const MAX_DEPTH = 4;
export const PATTERNS = buildPatterns(MAX_DEPTH);

const CLUSTER_SIZE = 16;
/** Covers the GPU's rounding. */
const MARGIN = 1.02;

/** The camera in a tile's own coordinates. */
export interface View {
  eye: Vector3;
  /** The frustum's four sides, facing inwards. */
  planes: { normal: Vector3; distance: number }[];
  /** An edge is halved until its bow is at most its distance divided by this. */
  sharpness: number;
}

/** Some patches that lie together. */
export interface Cluster {
  size: number;
  centre: Vector3;
  /** About the centre: the radius that holds the curved edges, and the one that holds their faces too. */
  radius: number;
  reach: number;
  /** The most that any patch's first, second and third most curved edge has. */
  bows: number[];
}

/** `patches` has the extents of each one's edges. */
export function clustersOf(patches: Extent[][]): Cluster[] {
  const clusters: Cluster[] = [];
  for (const extents of patches) {
    const edges = extents.filter(({ bow }) => bow).sort((a, b) => b.bow - a.bow);
    const [{ middle: centre, reach }] = edges;
    let cluster = clusters.at(-1);
    if (!cluster || cluster.size === CLUSTER_SIZE || length(subtract(centre, cluster.centre)) > 3 * reach) {
      cluster = { size: 0, centre, radius: 0, reach: 0, bows: [0, 0, 0] };
      clusters.push(cluster);
    }
    cluster.size++;
    for (const [k, edge] of edges.entries()) {
      const offset = length(subtract(edge.middle, cluster.centre));
      cluster.radius = Math.max(cluster.radius, offset + edge.halfLength);
      cluster.reach = Math.max(cluster.reach, MARGIN * (offset + edge.reach));
      cluster.bows[k] = Math.max(cluster.bows[k], MARGIN * edge.bow);
    }
  }
  return clusters;
}

/** No fewer than the subtriangles that the selection will choose. */
export function roomFor(clusters: Cluster[], { eye, planes, sharpness }: View): number {
  let room = 0;
  for (const { size, centre, radius, reach, bows } of clusters) {
    const isHidden = planes.some(({ normal, distance }) => dot(normal, centre) + distance < -reach);
    const nearest = length(subtract(centre, eye)) - radius;
    const depths = bows.map((bow) => (isHidden ? 0 : depthFor(bow * sharpness, nearest))) as Depths;
    room += size * PATTERNS.table[2 * patternIndex(depths, MAX_DEPTH) + 1];
  }
  return room;
}

function depthFor(limit: number, distance: number): number {
  let depth = 0;
  while (depth < MAX_DEPTH && limit > Math.max(distance, 0) * 4 ** depth) depth++;
  return depth;
}
