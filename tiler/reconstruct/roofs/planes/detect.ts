// Schnabel, Wahl and Klein, "Efficient RANSAC for point-cloud shape detection" (2007): samples are drawn close
// together, a candidate scores its largest connected support, and the best of each round takes its points away.

import type { Random } from '../../../generate/random.ts';
import { DEGREE, fitPlane, offsetOf, type Patch, type Plane, pitchOf, planeThrough } from './plane.ts';
import type { Scatter } from './scatter.ts';

const STEEPEST = 75 * DEGREE;
const LEAST_COSINE = Math.cos(25 * DEGREE);
const CANDIDATES_A_ROUND = 8;
/** How often a point may fail as a seed. */
const TRIES = 2;
/** Square metres. */
const LEAST_AREA = 0.8;
const LEAST_POINTS = 7;
/** Rows of points along a gutter or a wall fit any plane. */
const LEAST_SPREAD = 0.12;

/** Gives a seed's first plane, and says which points a plane may take. */
interface Search {
  propose(seed: number): Plane | undefined;
  accepts(plane: Plane, point: number): boolean;
  isLevel?: boolean;
}

/** The planes of a roof. With `takesClutter`, what is left and lies about level, such as a terrace, makes planes too. */
export function detectPatches(scatter: Scatter, random: Random, takesClutter: boolean): Patch[] {
  const { points, neighbours, tangents, tolerance } = scatter;
  const isTaken = new Uint8Array(neighbours.length);
  const isNear = (plane: Plane, i: number, reach = tolerance): boolean => Math.abs(offsetOf(plane, points, i)) < reach;
  const step = (i: number): number => (neighbours[i].length ? random.pick(neighbours[i]) : i);
  const propose = (seed: number): Plane | undefined => fitPlane(points, [seed, step(step(seed)), step(step(seed))]);

  const patches = extract(scatter, isTaken, random, {
    propose,
    accepts: (plane, i) => isNear(plane, i) && isAligned(plane, tangents[i]),
  });
  // Tangents are wrong along ridges and edges, so there distance alone decides.
  for (let ring = 0; ring < 2; ring++) {
    for (const { plane, members } of patches) {
      for (const i of members.flatMap((member) => neighbours[member])) {
        if (isTaken[i] || !isNear(plane, i)) continue;
        isTaken[i] = 1;
        members.push(i);
      }
    }
  }
  if (!takesClutter) return patches;
  const narrow = extract(scatter, isTaken, random, { propose, accepts: (plane, i) => isNear(plane, i) }, 1.5);
  const level = extract(scatter, isTaken, random, {
    propose: (seed) => ({ a: 0, b: 0, c: points[3 * seed + 2] }),
    accepts: (plane, i) => isNear(plane, i, 3 * tolerance),
    isLevel: true,
  });
  return [...patches, ...narrow, ...level];
}

function extract(scatter: Scatter, isTaken: Uint8Array, random: Random, search: Search, demand = 1): Patch[] {
  const { points, neighbours, density } = scatter;
  const least = demand * Math.max(LEAST_POINTS, LEAST_AREA * density);
  const seeds = neighbours.flatMap((_, i) => (isTaken[i] ? [] : new Array<number>(TRIES).fill(i)));

  function grow(plane: Plane, from: number[]): number[] {
    const members = new Set(from.filter((i) => search.accepts(plane, i)));
    for (const member of members) {
      for (const i of neighbours[member])
        if (!isTaken[i] && !members.has(i) && search.accepts(plane, i)) members.add(i);
    }
    return [...members];
  }

  function candidateAt(seed: number): Patch | undefined {
    let plane = search.propose(seed);
    let members = [seed];
    for (let pass = 0; plane && pass < 3; pass++) {
      members = grow(plane, members);
      const fitted = fitPlane(points, members, pass === 2 ? LEAST_SPREAD : undefined);
      plane = fitted && (search.isLevel ? planeThrough(points, members, 0, 0) : fitted);
    }
    return plane && members.length >= least && pitchOf(plane) < STEEPEST ? { plane, members } : undefined;
  }

  const patches: Patch[] = [];
  while (seeds.length > 0) {
    let best: Patch | undefined;
    const covered = new Set<number>();
    for (let found = 0; found < CANDIDATES_A_ROUND && seeds.length > 0; ) {
      const at = random.integer(0, seeds.length - 1);
      const seed = seeds[at];
      const candidate = isTaken[seed] || covered.has(seed) ? undefined : candidateAt(seed);
      if (candidate || covered.has(seed)) {
        found++;
      } else {
        seeds[at] = seeds[seeds.length - 1];
        seeds.pop();
      }
      for (const i of candidate?.members ?? []) covered.add(i);
      if (candidate && candidate.members.length > (best?.members.length ?? 0)) best = candidate;
    }
    for (const i of best?.members ?? []) isTaken[i] = 1;
    if (best) patches.push(best);
  }
  return patches;
}

function isAligned(plane: Plane, tangent: Plane | undefined): boolean {
  if (!tangent) return false;
  const lengths = (1 + plane.a ** 2 + plane.b ** 2) * (1 + tangent.a ** 2 + tangent.b ** 2);
  return 1 + plane.a * tangent.a + plane.b * tangent.b > LEAST_COSINE * Math.sqrt(lengths);
}
