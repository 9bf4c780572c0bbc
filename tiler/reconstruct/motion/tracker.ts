// Cagniart, Boyer and Ilic, "Probabilistic Deformable Surface Tracking from Multiple Videos", ECCV 2010.
// Lengths here are shares of the reference's bounding diagonal.

import type { Cloud, Scan } from '../points/scan.ts';
import { addObservations } from './expectation.ts';
import { type Fit, measureFit } from './fit.ts';
import { FREEDOMS, NormalEquations } from './normal-equations.ts';
import { type Observations, observe } from './observations.ts';
import type { PatchedSurface } from './patches.ts';
import { advance, type Pose, stepBetween } from './pose.ts';
import { predict } from './predictions.ts';
import { Rigidity } from './rigidity.ts';

const ITERATIONS = 16;
/** Sigma starts wide, to catch fast parts, and may only narrow step by step. */
const SIGMA = { first: 0.03, last: 0.008 };
/** The prior's weight beside the data's. Stiff at first, so that limbs move as wholes before they bend. */
const STIFFNESS = { first: 0.3, last: 0.03 };
/** The share of its last step that a patch is expected to take again. */
const MOMENTUM = 0.7;
/** Holds a patch still where neither the data nor its neighbours decide, as on a ball. */
const DAMPING = 0.002;
/** While sigma is wide, fewer points tell as much. */
const POINT_SHARE = { first: 0.3, last: 1 };

/** Deforms a patched reference to one frame after another. */
export class Tracker {
  readonly #surface: PatchedSurface;
  readonly #rigidity: Rigidity;
  readonly #equations: NormalEquations;
  #poses: Pose[];
  #earlier?: Pose[];

  constructor(surface: PatchedSurface) {
    this.#surface = surface;
    this.#rigidity = new Rigidity(surface);
    this.#equations = new NormalEquations(surface.patches);
    this.#poses = surface.patches.map(({ centre }) => ({ rotation: [0, 0, 0, 1], centre }));
  }

  track(frame: Scan): { poses: Pose[]; fit: Fit } {
    const [earlier, last] = [this.#earlier, this.#poses];
    if (earlier) {
      this.#poses = last.map((pose, k) =>
        advance(
          pose,
          stepBetween(earlier[k], pose).map((step) => MOMENTUM * step),
        ),
      );
    }
    const observed = observe(frame, this.#trackedSurface());
    const strain = this.#converge(observed) / this.#surface.radius;
    // The way from the reference to the first frame is no motion, and gives no momentum.
    this.#earlier = earlier ? last : this.#poses;
    const fit = measureFit(this.#trackedSurface(), this.#surface.area, observed.positions);
    return { poses: this.#poses, fit: { ...fit, strain } };
  }

  /** Expectation-maximization, with one Gauss-Newton step for each maximization. Returns the prior's residual. */
  #converge(observed: Observations): number {
    const count = observed.positions.length / 3;
    // Narrower than the gaps between the patches' points, the mixture would take true points for outliers.
    const leastSigma = 0.7 * Math.sqrt(this.#surface.area / this.#surface.pointCount);
    let [residual, disagreement] = [0, 0];
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      const progress = Math.min(iteration / (0.75 * ITERATIONS), 1);
      const between = ({ first, last }: typeof SIGMA): number => first * (last / first) ** progress;
      const sigma = Math.max(between(SIGMA), Math.min(residual, SIGMA.first), leastSigma);
      const positions = observed.positions.subarray(0, 3 * Math.round(between(POINT_SHARE) * count));
      const predictions = predict(this.#surface.patches, this.#poses);
      residual = addObservations(this.#equations, this.#surface, predictions, { ...observed, positions }, sigma);
      disagreement = this.#rigidity.addTo(this.#equations, predictions, between(STIFFNESS));
      this.#damp();
      const steps = this.#equations.solve();
      this.#poses = this.#poses.map((pose, k) => advance(pose, steps.subarray(FREEDOMS * k)));
    }
    return disagreement;
  }

  #damp(): void {
    const { patches, radius } = this.#surface;
    for (let i = 0; i < FREEDOMS; i++) {
      const slope = new Float64Array(FREEDOMS).fill(i < 3 ? radius : 1, i, i + 1);
      for (const k of patches.keys()) this.#equations.pull(k, slope, 0, DAMPING / patches.length);
    }
  }

  #trackedSurface(): Required<Cloud> {
    const predictions = predict(this.#surface.patches, this.#poses);
    const gather = (field: keyof Cloud): Float64Array =>
      Float64Array.from(predictions.flatMap((patch) => [...patch[field].subarray(0, 3 * patch.count)]));
    return { positions: gather('positions'), normals: gather('normals') };
  }
}
