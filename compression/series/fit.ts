// Break and fit, after Khan and Ohno, "Compression of Temporal Video Data by Catmull-Rom Spline and Quadratic Bézier
// Curve Fitting" (WSCG 2008): break each segment at its worst sample until all are within the tolerance.
import { checkSeries, checkTolerance, type Samples, type Series } from './samples.ts';
import { type FitOptions, SegmentFit } from './segment-fit.ts';
import type { Spline } from './spline.ts';

export type { FitOptions } from './segment-fit.ts';
export { evaluateSpline, type Spline, type SplineKind } from './spline.ts';

/** The distance between the first knots. It bounds the work where every break falls next to a knot. */
const FIRST_INTERVAL = 2048;

/**
 * A spline with few knots that passes every sample within the tolerance. The values must be finite.
 *
 * @example
 * const { knots, points } = fitSpline({ times, values, dimensions: 3 }, { kind: 'catmull-rom', tolerance: 0.01 });
 */
export function fitSpline(samples: Samples, options: FitOptions): Spline {
  const series = checkSeries(samples);
  checkTolerance(options.tolerance);
  const gap = series.values.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) throw new RangeError(`A spline needs finite values, but value ${gap} is ${series.values[gap]}.`);
  return fitWithin(series, options, Infinity) as Spline;
}

/** Gives up, with `undefined`, after `maxBreaks` breaks. */
export function fitWithin(series: Series, options: FitOptions, maxBreaks: number): Spline | undefined {
  const { kind } = options;
  const { dimensions } = series;
  const end = series.times.length - 1;
  const fit = new SegmentFit(series, options);

  // The knots are a linked list over the samples, whose ends link to themselves.
  const next = new Int32Array(end + 1).fill(end);
  const previous = new Int32Array(end + 1);
  const link = (first: number, last: number): void => {
    next[first] = last;
    previous[last] = first;
  };
  const worstAfter = (knot: number): number => fit.worst(previous[knot], knot, next[knot], next[next[knot]]);
  /** The segments whose shape depends on whether a knot lies between these two. Catmull-Rom tangents reach further. */
  const around = (first: number, last: number): number[] =>
    kind === 'bezier' ? [first] : [first, previous[first], last];

  let pending = new Set<number>();
  for (let knot = 0; knot < end; knot += FIRST_INTERVAL) {
    link(knot, Math.min(knot + FIRST_INTERVAL, end));
    pending.add(knot);
  }
  for (let breaks = 0; pending.size > 0; ) {
    const changed = new Set<number>();
    for (const first of pending) {
      const last = next[first];
      const worst = worstAfter(first);
      if (worst < 0) continue;
      if (++breaks > maxBreaks) return undefined;
      link(first, worst);
      link(worst, last);
      for (const knot of around(first, last)) changed.add(knot);
      changed.add(worst);
    }
    pending = changed;
  }

  // Later breaks make some of the earlier ones needless.
  for (let knot = next[0]; knot < end; knot = next[knot]) {
    const [first, last] = [previous[knot], next[knot]];
    link(first, last);
    if (last - first <= 2 * FIRST_INTERVAL && around(first, last).every((other) => worstAfter(other) < 0)) continue;
    link(first, knot);
    link(knot, last);
  }

  const knots: number[] = [];
  for (let knot = 0; knot < end; knot = next[knot]) knots.push(knot);
  if (end >= 0) knots.push(end);
  const table = (rows: number, cell: (row: number, component: number) => number): Float64Array =>
    new Float64Array(rows * dimensions).map((_, i) => cell(Math.floor(i / dimensions), i % dimensions));
  const points = table(knots.length, (k, c) => fit.points[knots[k] * dimensions + c]);
  const segments = kind === 'bezier' ? Math.max(knots.length - 1, 0) : 0;
  const bulges = table(segments, (k, c) => fit.bulge(knots[k], knots[k + 1], c));
  return { kind, dimensions, knots, points, bulges };
}
