import type { Series } from './samples.ts';
import { type SplineKind, segmentAt, tangent } from './spline.ts';

export interface FitOptions {
  kind: SplineKind;
  /** The greatest Euclidean distance from a sample to the curve at the sample's time. */
  tolerance: number;
  /** Rounds a coordinate as it will be stored, so that the tolerance holds for the stored curve. */
  snap?: (value: number) => number;
  /** Marks the values that the curve need not follow. */
  ignored?: Uint8Array;
}

/** Fits single segments, named by the indices of their samples, and measures them. */
export class SegmentFit {
  private readonly series: Series;
  private readonly kind: SplineKind;
  private readonly snap: (value: number) => number;
  private readonly ignored: Uint8Array;
  private readonly tolerance: number;
  private readonly distances: Float64Array;
  /** Where the curve passes if a sample becomes a knot. */
  readonly points: Float64Array;

  constructor(series: Series, { kind, tolerance, snap = (value) => value, ignored }: FitOptions) {
    this.series = series;
    this.kind = kind;
    this.snap = snap;
    this.ignored = ignored ?? new Uint8Array(series.values.length);
    this.tolerance = tolerance;
    this.distances = new Float64Array(series.times.length);
    this.points = series.values.map(snap);
  }

  /** The least-squares bulge of a Bézier segment: the distances from its chord, projected on the weight 4u(1 - u). */
  bulge(first: number, last: number, component: number): number {
    const { times, values, dimensions } = this.series;
    const start = this.points[first * dimensions + component];
    const rise = this.points[last * dimensions + component] - start;
    let projection = 0;
    let norm = 0;
    for (let i = first + 1; i < last; i++) {
      if (this.ignored[i * dimensions + component]) continue;
      const u = (times[i] - times[first]) / (times[last] - times[first]);
      const weight = 4 * u * (1 - u);
      projection += weight * (values[i * dimensions + component] - start - u * rise);
      norm += weight * weight;
    }
    return norm > 0 ? this.snap(projection / norm) : 0;
  }

  /** The sample between `first` and `last` that is farthest from the curve, or -1 if all are within the tolerance. */
  worst(before: number, first: number, last: number, after: number): number {
    const { points, distances, ignored, tolerance } = this;
    const { times, values, dimensions } = this.series;
    const from = times[first];
    const to = times[last];
    for (let i = first + 1; i < last; i++) distances[i] = 0;
    for (let c = 0; c < dimensions; c++) {
      const start = points[first * dimensions + c];
      const end = points[last * dimensions + c];
      const rise = end - start;
      let lead: number;
      let trail: number;
      if (this.kind === 'bezier') {
        lead = 4 * this.bulge(first, last, c);
        trail = lead;
      } else {
        lead = tangent(points[before * dimensions + c], end, to - times[before], to - from) - rise;
        trail = rise - tangent(start, points[after * dimensions + c], times[after] - from, to - from);
      }
      for (let i = first + 1; i < last; i++) {
        const error = segmentAt((times[i] - from) / (to - from), start, rise, lead, trail) - values[i * dimensions + c];
        // In tolerances, whose squares neither overflow nor vanish where it matters.
        if (error !== 0 && !ignored[i * dimensions + c]) distances[i] += (error / tolerance) * (error / tolerance);
      }
    }
    let worst = -1;
    let greatest = dimensions === 1 ? 1 : 1 - 1e-9;
    for (let i = first + 1; i < last; i++) {
      if (distances[i] <= greatest) continue;
      if (Number.isNaN(distances[i])) return (first + last) >> 1;
      worst = i;
      greatest = distances[i];
    }
    return worst;
  }
}
