// Generated houses, and generated scans of them.
import { Random } from '../../../../tiler/generate/random.ts';
import { containsPoint } from '../../../../tiler/geometry/ring.ts';
import type { LasPoint } from '../las/write.ts';

export interface House {
  outline: number[][];
  /** Above the ground. */
  height(x: number, y: number): number;
}

export const GROUND = 3;

export const rectangle = (x: number, y: number) => [-x, -y, x, -y, x, y, -x, y];
const { abs, min, max } = Math;
const gable = (y: number) => 10 - abs(y);
const long = [rectangle(7, 4)];

export const HOUSES = {
  flat: { outline: long, height: () => 7 },
  skillion: { outline: long, height: (_, y) => 7 + 0.3 * y },
  gabled: { outline: long, height: (_, y) => gable(y) },
  hipped: { outline: long, height: (x, y) => min(gable(y), 13 - abs(x)) },
  pyramidal: { outline: [rectangle(5, 5)], height: (x, y) => 10 - 0.8 * max(abs(x), abs(y)) },
  mansard: { outline: [rectangle(7, 5)], height: (_, y) => min(10 - 0.35 * abs(y), 15 - 2 * abs(y)) },
  shedDormer: { outline: long, height: (x, y) => max(gable(y), abs(x) < 1.5 && y > 0 && y < 3.3 ? 9 : 0) },
  gabledDormer: {
    outline: [rectangle(7, 5)],
    height: (x, y) => max(gable(y), abs(x) < 1.6 && y > 0 && y < 4.4 ? 9 - 0.8 * abs(x) : 0),
  },
  annex: { outline: long, height: (x, y) => (x > 3 ? 3 : gable(y)) },
  cross: {
    outline: [[-7, -4, 7, -4, 7, 4, 3, 4, 3, 10, -3, 10, -3, 4, -7, 4]],
    height: (x, y) => max(gable(y), y > 0 ? 9 - abs(x) : 0),
  },
  courtyard: { outline: [rectangle(8, 8), rectangle(3, 3)], height: (x, y) => 9 - abs(max(abs(x), abs(y)) - 5.5) },
  chequers: { outline: [rectangle(5, 5)], height: (x, y) => (x * y > 0 ? 9 : 5) },
} satisfies Record<string, House>;

export function turned([x, y]: number[], angle: number) {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}

export function mapRings(rings: number[][], move: (point: number[]) => number[]) {
  return rings.map((ring) => ring.flatMap((x, i) => (i % 2 ? [] : move([x, ring[i + 1]]))));
}

/** A jittered grid of pulses with 3 cm of noise. With `hasTree`, a crown hangs over a corner and stops half of them. */
export function scan({ outline, height }: House, { angle = 0, density = 10, seed = 1, hasTree = false } = {}) {
  const random = new Random(seed);
  const step = density ** -0.5;
  const reach = max(...outline.flat().map(abs)) + 2;
  const points: LasPoint[] = [];
  for (let u = -reach; u < reach; u += step) {
    for (let v = -reach; v < reach; v += step) {
      const local = [u + random.within(step / 2), v + random.within(step / 2)];
      const [x, y] = turned(local, angle);
      if (hasTree && Math.hypot(local[0] - 6, local[1] - 4) < 3.5) {
        const isStopped = random.chance(0.5);
        points.push({ x, y, z: GROUND + random.between(11, 15), kind: 5, echo: [1, isStopped ? 1 : 2] });
        if (isStopped) continue;
      }
      const isRoof = containsPoint(outline, local[0], local[1]);
      const noise = random.within(0.03) + random.within(0.03) + random.within(0.03);
      points.push({ x, y, z: GROUND + noise + (isRoof ? height(local[0], local[1]) : 0), kind: isRoof ? 6 : 2 });
    }
  }
  return points;
}
