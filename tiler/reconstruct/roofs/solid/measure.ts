import Flatbush from 'flatbush';
import { containsPoint, distanceToOutline } from '../../../geometry/ring.ts';
import { fillsPolygon, triangulate } from '../../../geometry/triangulate.ts';
import {
  add,
  cross,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector3,
} from '../../../geometry/vector.ts';
import type { Polygon } from '../../../model/building.ts';
import { boxOfRings } from '../box.ts';
import { type Shell, STEPS_PER_METRE } from './shell.ts';

/** A face in axes of its own, in metres. */
interface Sheet {
  origin: Vector3;
  axes: [u: Vector3, v: Vector3, normal: Vector3];
  polygon: Polygon;
  /** Twice the area, along the normal. */
  area: Vector3;
}

/** Whether, as rounded, a shell is a closed 2-manifold of simple faces around a volume. */
export function isSound(shell: Shell): boolean {
  // For each vertex, which of its neighbours follows which around it.
  const fans = Array.from({ length: shell.vertices.length / 3 }, () => new Map<number, number>());
  for (const ring of shell.faces.flatMap(({ rings }) => rings)) {
    if (ring.length < 3 || new Set(ring).size < ring.length) return false;
    for (const [i, vertex] of ring.entries()) {
      const next = ring[(i + 1) % ring.length];
      if (fans[vertex].has(next)) return false;
      fans[vertex].set(next, ring[(i || ring.length) - 1]);
    }
  }
  const sheets = sheetsOf(shell);
  return (
    fans.every(isOneCycle) &&
    sheets.every(({ polygon }) => fillsPolygon(triangulate(polygon), polygon)) &&
    sheets.reduce((volume, { origin, area }) => volume + dot(origin, area), 0) > 0
  );
}

function isOneCycle(fan: Map<number, number>): boolean {
  const [start] = fan.keys();
  let at: number | undefined = start;
  for (let left = fan.size; left > 0 && at !== undefined; left--) {
    at = fan.get(at);
    if ((at === start) !== (left === 1)) return false;
  }
  return at === start;
}

/** The sum of the squared distances from points, in metres, to a shell. */
export function squaredError(shell: Shell, points: Float64Array): number {
  const sheets = sheetsOf(shell);
  const index = new Flatbush(sheets.length);
  for (const { rings } of shell.faces) {
    index.add(...boxOfRings([rings[0].flatMap((i) => metresAt(shell, i).slice(0, 2))]));
  }
  index.finish();
  let sum = 0;
  for (let i = 0; i < points.length / 3; i++) {
    const point = pointAt(points, i);
    const [x, y] = point;
    const within = (reach: number): number =>
      index
        .search(x - reach, y - reach, x + reach, y + reach)
        .reduce((least, face) => Math.min(least, distanceTo(sheets[face], point, least)), Infinity);
    const near = within(0.1);
    sum += (near > 0.1 ? within(near) : near) ** 2;
  }
  return sum;
}

function distanceTo({ origin, axes, polygon }: Sheet, point: Vector3, enough: number): number {
  const offset = subtract(point, origin);
  const [u, v, height] = [dot(offset, axes[0]), dot(offset, axes[1]), Math.abs(dot(offset, axes[2]))];
  return height >= enough || containsPoint(polygon, u, v)
    ? height
    : Math.hypot(height, distanceToOutline(polygon, u, v));
}

function sheetsOf(shell: Shell): Sheet[] {
  return shell.faces.map(({ rings }) => {
    const origin = metresAt(shell, rings[0][0]);
    const offsets = rings.map((ring) => ring.map((i) => subtract(metresAt(shell, i), origin)));
    const area = offsets.flatMap((ring) => ring.map((at, i) => cross(at, ring[(i + 1) % ring.length]))).reduce(add);
    const normal = normalize(area);
    const u = normalize(offsets[0].reduce((a, b) => (length(b) > length(a) ? b : a)));
    const v = cross(normal, u);
    const polygon = offsets.map((ring) => ring.flatMap((at) => [dot(at, u), dot(at, v)]));
    return { origin, axes: [u, v, normal], polygon, area };
  });
}

function metresAt({ vertices }: Shell, index: number): Vector3 {
  return scale(pointAt(vertices, index), 1 / STEPS_PER_METRE);
}
