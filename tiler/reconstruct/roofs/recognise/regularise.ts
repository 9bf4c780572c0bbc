import { DEGREE, errorOf, planeThrough, remainder } from '../planes/plane.ts';
import type { Scatter } from '../planes/scatter.ts';
import type { Recognition } from './recognise.ts';
import { areaOf, type Slope } from './topology.ts';

const QUARTER = Math.PI / 2;
const MOST_TURN = 8 * DEGREE;
const MOST_TILT = 4 * DEGREE;
/** Metres by which a rule may raise a plane's RMS error. */
const MOST_LOSS = 0.015;

/**
 * Makes exact what is nearly so, wherever the points allow it: flat roofs are level, slopes are square to the walls,
 * the slopes of one form share their axes and pitch, so that ridges are level, and dormers are square to their roof.
 */
export function regularise(
  slopes: Slope[],
  { forms, dormers }: Recognition,
  axes: number[],
  { points }: Scatter,
): void {
  const errors = new Map(slopes.map((slope) => [slope, errorOf(slope.patch.plane, points, slope.patch.members)]));

  /** All of the slopes change, or none. */
  function attempt(group: Slope[], change: (slope: Slope) => Partial<Pick<Slope, 'pitch' | 'ascent'>>): boolean {
    const trials = group.map((slope) => {
      const { pitch = slope.pitch, ascent = slope.ascent } = change(slope);
      return { slope, pitch, ascent, plane: planeThrough(points, slope.patch.members, pitch, ascent) };
    });
    const isWorse = trials.some(
      ({ slope, plane }) => errorOf(plane, points, slope.patch.members) > (errors.get(slope) ?? 0) + MOST_LOSS,
    );
    if (isWorse) return false;
    for (const { slope, pitch, ascent, plane } of trials) {
      Object.assign(slope, { pitch, ascent });
      slope.patch.plane = plane;
    }
    return true;
  }
  const squareTo = (group: Slope[], axis: number): boolean =>
    attempt(group, ({ ascent }) => ({ ascent: ascent - remainder(ascent - axis, QUARTER) }));
  const squareToWalls = (group: Slope[]): boolean =>
    axes.some((axis) => Math.abs(remainder(group[0].ascent - axis, QUARTER)) < MOST_TURN && squareTo(group, axis));
  function sharePitch(group: Slope[]): boolean {
    const pitch = group.reduce((sum, slope) => sum + slope.pitch * slope.area, 0) / areaOf(group);
    return group.every((slope) => Math.abs(slope.pitch - pitch) < MOST_TILT) && attempt(group, () => ({ pitch }));
  }

  for (const slope of slopes) {
    if (!(slope.pitch < 2 * MOST_TILT && attempt([slope], () => ({ pitch: 0 })))) squareToWalls([slope]);
  }
  for (const form of forms) {
    const sides = form.slice(0, 2);
    if (!squareToWalls(form) && !squareTo(form, form[0].ascent)) squareTo(sides, form[0].ascent);
    if (!sharePitch(form)) sharePitch(sides);
  }
  for (const [roof, ...dormer] of dormers) {
    squareTo(dormer, roof.ascent);
    sharePitch(dormer);
  }
}
