import { squaredDistanceToSegment, turn } from '../../../geometry/ring.ts';
import { LEVEL_TOLERANCE, OUTSIDE, type RoofPlan } from './roof-plan.ts';

/** Metres from a straight line within which a corner is none: anywhere, and in a step inside the roof. */
export const STRAIGHT = 0.006;
const JOG = 0.25;
/** Metres by which an edge's end is moved off a corner where too many meet. */
const SLIDE = 0.05;

/** Readies a plan to be raised into a 2-manifold, without corners that say nothing. */
export function tidy(plan: RoofPlan): void {
  for (const jog of [0, JOG / 4, JOG / 2, JOG]) straighten(plan, jog);
  for (const corner of [...plan.edges.keys()]) {
    while (isPinched(plan, corner) && slideEdgeOff(plan, corner));
  }
  splitCrossings(plan);
}

function straighten(plan: RoofPlan, jog: number): void {
  const { corners } = plan;
  for (const corner of plan.edges.keys()) {
    const [before, after, third] = plan.neighboursOf(corner);
    if (after === undefined || third !== undefined || plan.neighboursOf(before).includes(after)) continue;
    const [x, y] = [corners[2 * corner], corners[2 * corner + 1]];
    const bend = Math.sqrt(squaredDistanceToSegment(x, y, corners, 2 * before, 2 * after));
    const sides = plan.sidesOf(before, corner);
    const isStep = !sides.includes(OUTSIDE) && Math.abs(plan.stepAt(corner, after)) > 2 * LEVEL_TOLERANCE;
    // The first pass takes only what is exactly straight, so that a true corner is never taken for its neighbour.
    const most = jog === 0 ? 1e-6 : isStep ? jog : STRAIGHT;
    if (bend > most || (jog > 0 && holdsCorner(plan, before, corner, after))) continue;
    plan.unlink(before, corner);
    plan.unlink(corner, after);
    plan.link(before, after, ...sides);
    plan.edges.delete(corner);
  }
}

/** Whether another corner lies in a triangle, or touches the side from its first corner to its last. */
function holdsCorner({ corners, edges }: RoofPlan, a: number, b: number, c: number): boolean {
  const sign = Math.sign(turn(corners, 2 * a, 2 * b, 2 * c));
  const isWithin = (from: number, to: number, i: number): boolean => sign * turn(corners, 2 * from, 2 * to, 2 * i) > 0;
  for (const i of edges.keys()) {
    if (i === a || i === b || i === c) continue;
    if (isWithin(a, b, i) && isWithin(b, c, i) && isWithin(c, a, i)) return true;
    if (squaredDistanceToSegment(corners[2 * i], corners[2 * i + 1], corners, 2 * a, 2 * c) < 0.003 ** 2) return true;
  }
  return false;
}

/** A face touches itself here, or two high parts touch between two low ones, so that four walls would share an edge. */
function isPinched(plan: RoofPlan, corner: number): boolean {
  const neighbours = plan.neighboursOf(corner);
  if (neighbours.length < 4) return false;
  const levels = plan.levelsAt(corner);
  const spans = neighbours.map((to) => plan.sidesOf(corner, to).map((label) => levels.get(label) ?? 0));
  const wallsAbove = (z: number): number => spans.filter(([left, right]) => left > z !== right > z).length;
  return levels.size < neighbours.length || [...levels.values()].some((z) => wallsAbove(z) > 2);
}

/** Moves the end of one edge a little way along the next. A step is moved rather than a ridge, which would open. */
function slideEdgeOff(plan: RoofPlan, corner: number): boolean {
  const { corners } = plan;
  const angleOf = (to: number): number =>
    Math.atan2(corners[2 * to + 1] - corners[2 * corner + 1], corners[2 * to] - corners[2 * corner]);
  const fan = plan.neighboursOf(corner).sort((a, b) => angleOf(a) - angleOf(b));
  const moves = fan.flatMap((end, i) =>
    [1, -1].flatMap((side) => {
      const rail = fan[(i + side + fan.length) % fan.length];
      const sine = side * Math.sin(angleOf(rail) - angleOf(end));
      if (sine < 0.05 || plan.sidesOf(corner, end).includes(OUTSIDE)) return [];
      const room = Math.min(plan.distance(corner, rail), plan.distance(corner, end), 1);
      return { end, rail, side, merit: room * sine * Math.min(Math.abs(plan.stepAt(corner, end)) + 0.01, 0.2) };
    }),
  );
  const [move] = moves.sort((a, b) => b.merit - a.merit);
  if (!move) return false;
  const { end, rail, side } = move;
  const landing = plan.split(corner, rail, Math.min(SLIDE / plan.distance(corner, rail), 0.5));
  const [left, right] = plan.unlink(corner, end);
  const [railLeft, railRight] = plan.unlink(corner, landing);
  plan.link(landing, end, left, right);
  if (side > 0) plan.link(corner, landing, railLeft, right);
  else plan.link(corner, landing, left, railRight);
  return true;
}

/** Where the higher side of a step changes, its wall would twist into a bow tie. */
function splitCrossings(plan: RoofPlan): void {
  for (const from of [...plan.edges.keys()]) {
    for (const to of plan.neighboursOf(from)) {
      const [left, right] = plan.sidesOf(from, to);
      const [first, last] = [from, to].map((corner) => {
        const levels = plan.levelsAt(corner);
        return (levels.get(left) ?? 0) - (levels.get(right) ?? 0);
      });
      if (first * last >= 0) continue;
      const [start, end] = [plan.stepAt(from, to), plan.stepAt(to, from)];
      plan.split(from, to, start / (start + end));
    }
  }
}
