import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluateSpline, fitSpline } from '../../compression/series/fit.ts';
import { anySeries, firstMiss, sampled } from './series-support.ts';

describe('fitSpline', () => {
  it.each(['catmull-rom', 'bezier'] as const)('passes every sample within the tolerance, by %s', (kind) => {
    const property = fc.property(anySeries, ({ tolerance, ...samples }) => {
      const series = { ...samples, values: samples.values.map((value) => (Number.isFinite(value) ? value : 0)) };
      const curve = evaluateSpline(fitSpline(series, { kind, tolerance }), series.times);
      expect(firstMiss(series, curve, tolerance)).toBeUndefined();
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });

  it('gives the textbook Catmull-Rom weights between even knots', () => {
    const points = Float64Array.of(3, -1, 4, 9);
    const spline = {
      kind: 'catmull-rom',
      dimensions: 1,
      knots: [0, 10, 20, 30],
      points,
      bulges: new Float64Array(),
    } as const;
    const curve = evaluateSpline(spline, sampled(31, () => 0).times);
    for (const t of [0.1, 0.5, 0.7]) {
      const weights = [
        -(t ** 3) + 2 * t * t - t,
        3 * t ** 3 - 5 * t * t + 2,
        -3 * t ** 3 + 4 * t * t + t,
        t ** 3 - t * t,
      ];
      expect(curve[10 + 10 * t]).toBeCloseTo(
        weights.reduce((sum, weight, i) => sum + (weight * points[i]) / 2, 0),
        12,
      );
    }
  });

  it('gives a Bézier segment the control point of least squared error', () => {
    const times = [0, 1, 2, 7, 9, 10];
    const values = [0, 5, -1, 2, 8, 1];
    const spline = fitSpline({ times, values }, { kind: 'bezier', tolerance: 100 });
    const squares = (control: number) =>
      times.reduce(
        (sum, time, i) => sum + (2 * (time / 10) * (1 - time / 10) * control + (time / 10) ** 2 - values[i]) ** 2,
        0,
      );
    const control = 0.5 + 2 * spline.bulges[0];
    expect(spline.knots).toEqual([0, 5]);
    expect(squares(control)).toBeLessThan(Math.min(squares(control - 1e-4), squares(control + 1e-4)));
  });

  it('breaks at a corner, and nowhere else', () => {
    const series = sampled(101, (i) => Math.max(0, i - 70));
    expect(fitSpline(series, { kind: 'bezier', tolerance: 1e-6 }).knots).toEqual([0, 70, 100]);
  });

  it('refuses gaps', () => {
    const series = { times: [0, 1], values: [0, Number.NaN] };
    expect(() => fitSpline(series, { kind: 'bezier', tolerance: 1 })).toThrow(/value 1 is NaN/);
  });
});
