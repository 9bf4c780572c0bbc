import { dotAt } from '../points/scan.ts';
import { FREEDOMS, type NormalEquations, slopeOf } from './normal-equations.ts';
import type { Observations } from './observations.ts';
import type { PatchedSurface } from './patches.ts';
import type { Prediction } from './predictions.ts';

/** The cosine of the widest angle between compatible normals. */
const COMPATIBLE = 0.7;
/** The prior probability that a point belongs to no patch. */
const OUTLIER_SHARE = 0.1;
/** In standard deviations: beyond it a patch's likelihood counts as nothing. */
const CUTOFF = 3;
/** The weight of a gap in any direction, beside 1 for a gap along the normal. Points may slide, as samples differ. */
const GRIP = 0.1;
/** Of a cube with a diagonal of 1. */
const CUBE_VOLUME = 3 ** -1.5;

/**
 * The E-step: shares each observed point among the patches and the outlier class, and adds the pulls that follow.
 * Returns the root mean square of the explained points' distances from the surface.
 */
export function addObservations(
  equations: NormalEquations,
  { area, pointCount }: PatchedSurface,
  predictions: Prediction[],
  observed: Observations,
  sigma: number,
): number {
  const { positions } = observed;
  const count = positions.length / 3;
  // The density of a surface blurred by sigma, against that of outliers spread through the bounding box.
  const outlier = ((OUTLIER_SHARE / (1 - OUTLIER_SHARE)) * Math.sqrt(2 * Math.PI) * sigma * area) / CUBE_VOLUME;
  const meanPoints = pointCount / predictions.length;
  const [patchOf, pointOf, likelihoods] = [0, 1, 2].map(() => new Float64Array(predictions.length));
  const centres = Float64Array.from(predictions.flatMap(({ centre }) => centre));
  const slope = new Float64Array(FREEDOMS);
  let [squares, explained] = [0, 0];
  for (let i = 0; i < count; i++) {
    const x = positions[3 * i];
    const y = positions[3 * i + 1];
    const z = positions[3 * i + 2];
    let found = 0;
    let total = outlier;
    for (let k = 0; k < predictions.length; k++) {
      const prediction = predictions[k];
      const bound = prediction.reach + CUTOFF * sigma;
      if (squaredGap(centres, k, x, y, z) > bound * bound) continue;
      const match = closestCompatible(prediction, observed, i, CUTOFF * sigma);
      if (match < 0) continue;
      const distance = squaredGap(prediction.positions, match, x, y, z);
      patchOf[found] = k;
      pointOf[found] = match % prediction.count;
      likelihoods[found] = (prediction.count / meanPoints) * Math.exp(-distance / (2 * sigma * sigma));
      total += likelihoods[found++];
    }
    for (let m = 0; m < found; m++) {
      // Whichever pose made the match, it is the patch's own point that is pulled.
      const { positions: own, normals, centre } = predictions[patchOf[m]];
      const j = pointOf[m];
      const weight = likelihoods[m] / total / count;
      const height = dotAt(positions, i, normals, j) - dotAt(own, j, normals, j);
      slopeOf(own, j, centre, normals[3 * j], normals[3 * j + 1], normals[3 * j + 2], slope);
      equations.pull(patchOf[m], slope, height, weight);
      for (let axis = 0; axis < 3; axis++) {
        slopeOf(own, j, centre, +(axis === 0), +(axis === 1), +(axis === 2), slope);
        equations.pull(patchOf[m], slope, positions[3 * i + axis] - own[3 * j + axis], GRIP * weight);
      }
      squares += weight * height * height;
      explained += weight;
    }
  }
  return explained && Math.sqrt(squares / explained);
}

/** Among all of a patch's predicted points within `reach`, the closest whose normal agrees; or -1. */
function closestCompatible(prediction: Prediction, observed: Observations, i: number, reach: number): number {
  const { positions, normals, spreads, count } = prediction;
  const x = observed.positions[3 * i];
  const y = observed.positions[3 * i + 1];
  const z = observed.positions[3 * i + 2];
  let closest = -1;
  let least = reach;
  for (let point = 0; point < count; point++) {
    const bound = least + spreads[point];
    if (squaredGap(positions, point, x, y, z) >= bound * bound) continue;
    for (let posed = point; 3 * posed < positions.length; posed += count) {
      const distance = squaredGap(positions, posed, x, y, z);
      if (distance >= least * least) continue;
      const cosine = dotAt(normals, posed, observed.normals, i);
      if ((observed.isOriented ? cosine : Math.abs(cosine)) < COMPATIBLE) continue;
      closest = posed;
      least = Math.sqrt(distance);
    }
  }
  return closest;
}

/** Most of the tracker's time is spent here. It sees only one kind of array, which keeps it quick. */
function squaredGap(points: Float64Array, i: number, x: number, y: number, z: number): number {
  const dx = points[3 * i] - x;
  const dy = points[3 * i + 1] - y;
  const dz = points[3 * i + 2] - z;
  return dx * dx + dy * dy + dz * dz;
}
