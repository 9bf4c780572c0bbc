import { clamp } from '../statistics.ts';
import type { BoxScore } from './boxes.ts';
import type { Cues } from './cues.ts';
import { blur, close, type Plane, planeOf, Sums } from './plane.ts';
import type { Evidence } from './posterior.ts';
import { type FacadePrior, surprise } from './prior.ts';
import { profileOf } from './profile.ts';

/** What each sign of a window is worth when it is as plain as can be. */
const WORTH = {
  beside: 12,
  above: 9,
  below: 3,
  jambs: 7,
  lintel: 7,
  sill: 1,
  /** Contours that run on past the corners belong to pilasters and cornices. */
  jambsRunOn: -4,
  lintelRunsOn: -7,
  /** Jambs that go on below the foot show it to be a transom, or the edge of a blind. */
  jambsGoOn: -7,
  /** A window ends where its railing begins. */
  railingBelow: 3,
  railingWithin: -4,
  /** For each handrail or course that runs right across the box and the wall beside it. */
  crossed: -2.5,
  ironwork: -2,
  /** Cars, signs and people fill the street with boxes. */
  inStreet: -3,
  tooTall: -2,
  lopsided: -0.25,
  /** Without this, a rhythm would put windows on blank wall. */
  noJambs: -4,
  anyBox: -2.5,
};
/** How far around a box the wall is looked at, and how wide a glazing bar can be, in windows' widths. */
const [MARGIN, GLAZING_BAR] = [0.3, 0.08];

const [FAINT_JAMBS, FAINT_RAILING] = [0.2, 0.25];
/** Most boxes are framed less than this, and the signs along their foot would not save them. */
const PLAINLY_WALL = -1;
/** The belief above which the street's wall is glazed, and what it is worth over a floor's height of street. */
const SHOP_FRONT = { belief: 0.17, worth: 30 };
/** How much the photo weighs against the grammar, for windows and in the clutter of the street. */
const TRUST = { window: 2, doorway: 0.7 };

/** A window is a box that stands out from the wall on all four sides, with a contour along each. */
export function photoEvidence(cues: Cues, belief: Plane, prior: FacadePrior): Evidence {
  const { width, height } = belief;
  const { windowWidth, windowHeight, floorHeight } = prior;
  const beliefs = new Sums(close(belief, Math.round((GLAZING_BAR * windowWidth.median) / 2)));
  const [upright, level] = [new Sums(widen(cues.upright, 1)), new Sums(widen(cues.level, width))];
  const railing = new Sums(cues.railing);
  const runs = blur(cues.level, Math.round(2 * windowWidth.median), 0).values;
  const courses = new Sums(planeOf(belief, (i) => clamp((runs[i] - 0.4) / 0.3, 0, 1) * cues.level.values[i]));
  const margin = Math.max(Math.round(MARGIN * windowWidth.median), 2);
  const oddWidth = Float32Array.from({ length: width + 1 }, (_, size) => surprise(size, windowWidth));
  const oddHeight = Float32Array.from({ length: height + 1 }, (_, size) => surprise(size, windowHeight));

  const within = (left: number, top: number, right: number, bottom: number): number => {
    const middle = (top + bottom) >> 1;
    return both(beliefs.mean(left, top, right, middle), beliefs.mean(left, middle, right, bottom));
  };
  /** The signs that windows share with doors: all but those along the foot. */
  const framed: BoxScore = (left, top, right, bottom) => {
    const inside = within(left, top, right, bottom);
    const beside = -both(
      -beliefs.mean(left - margin, top, left, bottom),
      -beliefs.mean(right, top, right + margin, bottom),
    );
    const jambs = both(upright.mean(left, top, left + 1, bottom), upright.mean(right, top, right + 1, bottom));
    const jambsAbove =
      upright.mean(left, top - margin, left + 1, top) + upright.mean(right, top - margin, right + 1, top);
    const lintelBeside =
      level.mean(left - margin, top, left, top + 1) + level.mean(right, top, right + margin, top + 1);
    return (
      WORTH.beside * (inside - beside) +
      WORTH.above * (inside - beliefs.mean(left, top - margin, right, top)) +
      WORTH.jambs * jambs +
      WORTH.noJambs * Math.max(1 - jambs / FAINT_JAMBS, 0) +
      WORTH.lintel * level.mean(left, top, right, top + 1) +
      (WORTH.jambsRunOn * jambsAbove + WORTH.lintelRunsOn * lintelBeside) / 2
    );
  };
  const score: BoxScore = (left, top, right, bottom) => {
    const frame = framed(left, top, right, bottom);
    if (frame < PLAINLY_WALL) return TRUST.window * (frame + WORTH.anyBox);
    const middle = (top + bottom) >> 1;
    const third = Math.round((bottom - top) / 3);
    const railed =
      railing.mean(left - margin, bottom - third, right + margin, bottom) -
      railing.mean(left - margin, top, right + margin, middle);
    // What shows above a railing may well be low, and its jambs go on behind the bars.
    const onRailing = railing.mean(left - margin, bottom, right + margin, bottom + margin);
    const odd = bottom - top < windowHeight.median ? onRailing - 1 : WORTH.tooTall;
    const jambBelow = (x: number): number => upright.mean(x, bottom + 1, x + 1, bottom + margin + 1);
    return (
      TRUST.window *
      (frame +
        WORTH.below * (beliefs.mean(left, top, right, bottom) - beliefs.mean(left, bottom, right, bottom + margin)) +
        WORTH.jambsGoOn * both(jambBelow(left), jambBelow(right)) * Math.max(1 - onRailing / FAINT_RAILING, 0) +
        WORTH.sill * level.mean(left, bottom, right, bottom + 1) +
        WORTH.railingBelow *
          (railing.mean(left, bottom, right, bottom + margin) - railing.mean(left, bottom - margin, right, bottom)) +
        WORTH.railingWithin * Math.max(railed, 0) +
        WORTH.crossed * Math.min(courses.mean(left, top + margin, right, bottom - 2) * (bottom - top - margin), 3) +
        WORTH.ironwork * railing.mean(left, middle, right, bottom) +
        (middle > height - floorHeight.median ? WORTH.inStreet : 0) +
        odd * oddHeight[bottom - top] -
        oddWidth[right - left] +
        WORTH.anyBox)
    );
  };
  // A shop front runs from pier to pier, so all of it that is unlike the wall counts as well.
  const doorway = (left: number, top: number, right: number): number =>
    (framed(left, top, right, height) + WORTH.anyBox) * TRUST.doorway +
    (SHOP_FRONT.worth * (within(left, top, right, height) - SHOP_FRONT.belief) * (right - left)) / floorHeight.median;
  return { frame: { width, height }, score, doorway, profile: profileOf(new Sums(cues.upright), new Sums(cues.level)) };
}

/** The mean of two signs, leaning to the weaker. */
function both(a: number, b: number): number {
  return (a + b) / 2 + WORTH.lopsided * Math.abs(a - b);
}

/** Lets a contour count a pixel away, since the windows of a floor or a bay never line up exactly. */
function widen(contours: Plane, stride: number): Plane {
  const { values } = contours;
  const last = values.length - 1;
  return planeOf(contours, (i) =>
    Math.max(values[i], 0.7 * values[Math.max(i - stride, 0)], 0.7 * values[Math.min(i + stride, last)]),
  );
}
