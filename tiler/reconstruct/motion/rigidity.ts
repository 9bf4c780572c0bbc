import { pointAt } from '../../geometry/vector.ts';
import { FREEDOMS, type NormalEquations, slopeOf } from './normal-equations.ts';
import { blendAt, type PatchedSurface } from './patches.ts';
import type { Prediction } from './predictions.ts';

/** The prior: neighbouring patches should agree on where each other's points are (the paper's equation 4). */
export class Rigidity {
  readonly #surface: PatchedSurface;
  /** For each patch, a weight for each of the positions that its neighbours predict. */
  readonly #weights: Float64Array[];

  constructor(surface: PatchedSurface) {
    this.#surface = surface;
    this.#weights = surface.patches.map(({ points, neighbours }, k) => {
      const blends = Array.from({ length: points.length / 3 }, (_, i) => blendAt(surface, k, pointAt(points, i)));
      const weights = neighbours.flatMap((l) => blends.map((blend) => (blend.get(k) ?? 0) + (blend.get(l) ?? 0)));
      return Float64Array.from(weights, (weight) => weight / surface.pointCount);
    });
  }

  /** Adds the prior's terms, and returns the root mean square of the disagreements. */
  addTo(equations: NormalEquations, predictions: Prediction[], stiffness: number): number {
    const [own, other] = [new Float64Array(FREEDOMS), new Float64Array(FREEDOMS)];
    let [squares, total] = [0, 0];
    for (const [k, { positions, count, centre }] of predictions.entries()) {
      const { neighbours } = this.#surface.patches[k];
      const weights = this.#weights[k];
      for (let at = 0; at < weights.length; at++) {
        const l = neighbours[Math.floor(at / count)];
        for (let axis = 0; axis < 3; axis++) {
          slopeOf(positions, at % count, centre, +(axis === 0), +(axis === 1), +(axis === 2), own);
          slopeOf(positions, count + at, predictions[l].centre, own[3], own[4], own[5], other);
          const gap = positions[3 * (count + at) + axis] - positions[3 * (at % count) + axis];
          if (l < k) equations.tie(k, own, l, other, gap, stiffness * weights[at]);
          else equations.tie(l, other, k, own, -gap, stiffness * weights[at]);
          squares += weights[at] * gap * gap;
        }
        total += weights[at];
      }
    }
    return total && Math.sqrt(squares / total);
  }
}
