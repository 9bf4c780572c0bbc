export type SplineKind = 'catmull-rom' | 'bezier';

export interface Spline {
  kind: SplineKind;
  dimensions: number;
  /** The indices of the samples at which segments meet: ascending, from the first sample to the last. */
  knots: ArrayLike<number>;
  /** The curve's point at each knot, interleaved. */
  points: Float64Array;
  /** For Bézier: how far each segment's midpoint lies from its chord, which is half as far as its control point. */
  bulges: Float64Array;
}

/**
 * One component of a segment at `u` from 0 to 1, as its chord plus a cubic that vanishes at both ends. `lead` is how
 * much steeper than the chord it starts, and `trail` how much flatter it ends; a quadratic has both alike.
 */
export function segmentAt(u: number, start: number, rise: number, lead: number, trail: number): number {
  return start + u * (rise + (1 - u) * (lead + u * (trail - lead)));
}

/**
 * The Catmull-Rom tangent at a knot, from its two neighbours, per `duration`. Dividing by the time between them keeps
 * the speed continuous where knots are uneven. An end is its own neighbour.
 */
export function tangent(before: number, after: number, timeBetween: number, duration: number): number {
  return (after - before) * (duration / timeBetween);
}

/** The curve at each of the `times` that it was fitted to, interleaved. */
export function evaluateSpline(spline: Spline, times: ArrayLike<number>): Float64Array {
  const { kind, dimensions, knots, points, bulges } = spline;
  const values = new Float64Array(times.length * dimensions);
  for (let k = 0; k < knots.length; k++) {
    const before = Math.max(k - 1, 0);
    const after = Math.min(k + 2, knots.length - 1);
    for (let c = 0; c < dimensions; c++) {
      const start = points[k * dimensions + c];
      values[knots[k] * dimensions + c] = start;
      if (k === knots.length - 1) continue;

      const end = points[(k + 1) * dimensions + c];
      const from = times[knots[k]];
      const to = times[knots[k + 1]];
      const rise = end - start;
      let lead: number;
      let trail: number;
      if (kind === 'bezier') {
        lead = 4 * bulges[k * dimensions + c];
        trail = lead;
      } else {
        lead = tangent(points[before * dimensions + c], end, to - times[knots[before]], to - from) - rise;
        trail = rise - tangent(start, points[after * dimensions + c], times[knots[after]] - from, to - from);
      }
      for (let i = knots[k] + 1, last = knots[k + 1]; i < last; i++) {
        values[i * dimensions + c] = segmentAt((times[i] - from) / (to - from), start, rise, lead, trail);
      }
    }
  }
  return values;
}
