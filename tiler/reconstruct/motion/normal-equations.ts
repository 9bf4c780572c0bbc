import type { Patch } from './patches.ts';

/** A patch's unknowns: a small rotation vector, then a shift. */
export const FREEDOMS = 6;

/**
 * The Gauss-Newton system of all patches. Only neighbours are coupled, so each row is kept from its first
 * coupling to the diagonal: an envelope that the Cholesky factor does not leave.
 */
export class NormalEquations {
  readonly #firsts: number[];
  readonly #rows: Float64Array[];
  readonly #right: Float64Array;

  constructor(patches: Pick<Patch, 'neighbours'>[]) {
    this.#firsts = patches.flatMap(({ neighbours }, k) => Array(FREEDOMS).fill(FREEDOMS * Math.min(k, ...neighbours)));
    this.#rows = this.#firsts.map((first, row) => new Float64Array(row - first + 1));
    this.#right = new Float64Array(this.#rows.length);
  }

  /** Asks that `slope · step = gap` for one patch's step. */
  pull(patch: number, slope: Float64Array, gap: number, weight: number): void {
    const start = FREEDOMS * patch;
    const offset = start - this.#firsts[start];
    for (let i = 0; i < FREEDOMS; i++) {
      const row = this.#rows[start + i];
      const weighted = weight * slope[i];
      for (let j = 0; j <= i; j++) row[offset + j] += weighted * slope[j];
      this.#right[start + i] += weighted * gap;
    }
  }

  /** Asks that `slope · step - earlierSlope · earlierStep = gap`, for a patch and a neighbour of a lower number. */
  tie(
    patch: number,
    slope: Float64Array,
    earlier: number,
    earlierSlope: Float64Array,
    gap: number,
    weight: number,
  ): void {
    this.pull(patch, slope, gap, weight);
    this.pull(earlier, earlierSlope, -gap, weight);
    const offset = FREEDOMS * earlier - this.#firsts[FREEDOMS * patch];
    for (let i = 0; i < FREEDOMS; i++) {
      const row = this.#rows[FREEDOMS * patch + i];
      for (let j = 0; j < FREEDOMS; j++) row[offset + j] -= weight * slope[i] * earlierSlope[j];
    }
  }

  /** The least-squares steps, patch by patch. The system is empty afterwards. */
  solve(): Float64Array {
    const [rows, firsts, steps] = [this.#rows, this.#firsts, this.#right.slice()];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const first = firsts[i];
      for (let j = first; j <= i; j++) {
        const other = rows[j];
        const otherFirst = firsts[j];
        let sum = row[j - first];
        for (let k = Math.max(first, otherFirst); k < j; k++) sum -= row[k - first] * other[k - otherFirst];
        row[j - first] = j < i ? sum / other[j - otherFirst] : Math.sqrt(sum);
        if (j < i) steps[i] -= row[j - first] * steps[j];
      }
      steps[i] /= row[i - first];
    }
    for (let i = rows.length - 1; i >= 0; i--) {
      steps[i] /= rows[i][i - firsts[i]];
      for (let j = firsts[i]; j < i; j++) steps[j] -= rows[i][j - firsts[i]] * steps[i];
      rows[i].fill(0);
    }
    this.#right.fill(0);
    return steps;
  }
}

/** How a step of the patch around `centre` moves point `i` along the direction x, y, z. */
export function slopeOf(
  points: Float64Array,
  i: number,
  centre: number[],
  x: number,
  y: number,
  z: number,
  slope: Float64Array,
): Float64Array {
  const armX = points[3 * i] - centre[0];
  const armY = points[3 * i + 1] - centre[1];
  const armZ = points[3 * i + 2] - centre[2];
  slope[0] = armY * z - armZ * y;
  slope[1] = armZ * x - armX * z;
  slope[2] = armX * y - armY * x;
  slope[3] = x;
  slope[4] = y;
  slope[5] = z;
  return slope;
}
