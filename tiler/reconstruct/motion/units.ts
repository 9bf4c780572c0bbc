import { length, pointAt, type Vector3 } from '../../geometry/vector.ts';
import { boxOf, type Scan } from '../points/scan.ts';
import type { ResolvedMotionOptions } from './options.ts';
import { inverse, matrixOf, movePoints, multiply, type Pose, type Quaternion, turnAbout } from './pose.ts';
import type { Skin } from './skin.ts';

/** In diagonals. Farther from the origin, as in map coordinates, glTF's 32-bit floats would blur the shape. */
const FARTHEST = 100;

/** Leads from the frames' coordinates to the tracker's, in which the reference has a diagonal of 1, and on to the GLB's. */
export class Units {
  /** The reference's, in the frames' unit. */
  readonly diagonal: number;
  /** The point of the frames that is the GLB's origin. */
  readonly origin: Vector3;
  readonly #centre: Vector3;
  readonly #upright: Quaternion;
  readonly #scale: number;

  constructor(reference: Scan, { scale = 1, up = 'y' }: Pick<ResolvedMotionOptions, 'scale' | 'up'>) {
    const { centre, min, diagonal } = boxOf(reference.positions);
    const vertical = up === 'y' ? 1 : 2;
    this.diagonal = diagonal;
    this.#centre = pointAt(centre, 0);
    this.#upright = turnAbout(0, up === 'y' ? 0 : -Math.PI / 2);
    this.#scale = scale;
    const foot = centre.map((value, axis) => (axis === vertical ? min[axis] : value));
    this.origin = length(this.#centre) > FARTHEST * diagonal ? pointAt(foot, 0) : [0, 0, 0];
  }

  toTracker(scan: Scan): Scan {
    return { ...scan, positions: scan.positions.map((value, i) => (value - this.#centre[i % 3]) / this.diagonal) };
  }

  skinToGlb(skin: Skin): Skin {
    const pivots = skin.pivots.map((pivot) => this.#pointToGlb(pivot));
    return { ...skin, positions: this.#toGlb(skin.positions), pivots };
  }

  poseToGlb({ rotation, centre }: Pose): Pose {
    return {
      rotation: [this.#upright, rotation, inverse(this.#upright)].reduce(multiply),
      centre: this.#pointToGlb(centre),
    };
  }

  #pointToGlb(point: Vector3): Vector3 {
    return pointAt(this.#toGlb(Float64Array.from(point)), 0);
  }

  #toGlb(points: Float64Array): Float64Array {
    const own = points.map(
      (value, i) => this.#scale * (value * this.diagonal + this.#centre[i % 3] - this.origin[i % 3]),
    );
    return movePoints(own, matrixOf(this.#upright), [0, 0, 0], [0, 0, 0]);
  }
}
