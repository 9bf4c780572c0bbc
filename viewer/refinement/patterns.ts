// Barycentric refinement patterns, after Lorenz and Döllner, "Dynamic Mesh Refinement on GPU using Geometry Shaders"
// (WSCG 2008). An edge of depth d is cut into 2^d equal pieces whatever the other two edges are, so triangles that
// agree on the depth of the edge between them leave no crack.

/** The weights of a triangle's first two corners; the third has the rest. All are exact in single precision. */
type Point = [u: number, v: number];
type Triangle = [Point, Point, Point];

/** Of the edges from corner 0 to 1, from 1 to 2, and from 2 to 0. */
export type Depths = [number, number, number];

export interface Patterns {
  maxDepth: number;
  /** u and v of the three corners of every subtriangle, wound as the whole is, pattern after pattern. */
  corners: Float32Array;
  /** By `patternIndex`, a pattern's first subtriangle and how many it has. */
  table: Uint32Array;
}

const WHOLE: Triangle = [
  [1, 0],
  [0, 1],
  [0, 0],
];

export function patternIndex([first, second, third]: Depths, maxDepth: number): number {
  return first + (maxDepth + 1) * (second + (maxDepth + 1) * third);
}

/** One pattern for every combination of three depths from 0 to `maxDepth`. */
export function buildPatterns(maxDepth: number): Patterns {
  const choices = maxDepth + 1;
  const corners: number[] = [];
  const table = new Uint32Array(2 * choices ** 3);
  for (let index = 0; index < choices ** 3; index++) {
    const depths = [1, choices, choices ** 2].map((place) => Math.floor(index / place) % choices) as Depths;
    const first = corners.length / 6;
    subdivide(WHOLE, depths, corners);
    table.set([first, corners.length / 6 - first], 2 * index);
  }
  return { maxDepth, corners: new Float32Array(corners), table };
}

/** Quarters the triangle while all its edges are to be cut. Each new edge is half as long as the one it parallels. */
function subdivide(triangle: Triangle, depths: Depths, corners: number[]): void {
  const whole = depths.indexOf(0);
  if (whole >= 0) {
    const [left, right, apex] = [0, 1, 2].map((step) => (whole + step) % 3);
    zip([triangle[left], triangle[right], triangle[apex]], 2 ** depths[apex], 2 ** depths[right], corners);
    return;
  }
  const [a, b, c] = triangle;
  const [ab, bc, ca] = [between(a, b, 0.5), between(b, c, 0.5), between(c, a, 0.5)];
  const halved = depths.map((depth) => depth - 1) as Depths;
  subdivide([a, ab, ca], halved, corners);
  subdivide([ab, b, bc], halved, corners);
  subdivide([ca, bc, c], halved, corners);
  subdivide([bc, ca, ab], halved, corners);
}

/** A strip that climbs from the uncut base to the apex, always along the side that lags behind. */
function zip([left, right, apex]: Triangle, leftSteps: number, rightSteps: number, corners: number[]): void {
  const onLeft = (step: number): Point => between(left, apex, step / leftSteps);
  const onRight = (step: number): Point => between(right, apex, step / rightSteps);
  let [i, j] = [0, 0];
  while (i + 1 < leftSteps || j + 1 < rightSteps) {
    const climbsLeft = (i + 1) * rightSteps <= (j + 1) * leftSteps;
    corners.push(...onLeft(i), ...onRight(j), ...(climbsLeft ? onLeft(++i) : onRight(++j)));
  }
  corners.push(...onLeft(i), ...onRight(j), ...apex);
}

function between([u0, v0]: Point, [u1, v1]: Point, share: number): Point {
  return [u0 + share * (u1 - u0), v0 + share * (v1 - v0)];
}
