import type { BoxScore } from './boxes.ts';
import type { Cues } from './cues.ts';
import { close, type Plane, planeOf, Sums } from './plane.ts';
import type { Evidence } from './posterior.ts';
import { type FacadePrior, surprise } from './prior.ts';
import { profileOf } from './profile.ts';
import { T } from './tune.ts';

/** A window is a box that stands out from the wall on all four sides, with a contour along each. */
export function photoEvidence(cues: Cues, belief: Plane, prior: FacadePrior): Evidence {
  const {
    fl = 0.3,
    a1 = 12,
    a2 = 6,
    a3 = 3,
    e1 = 4,
    e2 = 3,
    e3 = 2,
    gr = 4,
    bias = 4,
    mx = 0.5,
    ov = 0.5,
    hm = 0.5,
    ain = 0,
    cv = 0,
    sw = 1,
    sh = 1,
    cl = 0.08,
    st = 3,
    sz = 1,
    gain = 1,
    gb = 0,
    wid = 0.7,
  } = T;
  const { width, height } = belief;
  const beliefs = new Sums(close(belief, Math.round(cl * prior.windowWidth.median)));
  const widen = (p: Plane, s: number) =>
    planeOf(p, (i) => Math.max(p.values[i], wid * (p.values[i - s] ?? 0), wid * (p.values[i + s] ?? 0)));
  const [upright, level, grain] = [widen(cues.upright, 1), widen(cues.level, width), cues.grain].map(
    (plane) => new Sums(plane),
  );
  const reach = Math.max(Math.round(fl * prior.windowWidth.median), 2);
  const oddWidth = Float32Array.from({ length: width + 1 }, (_, size) => sw * surprise(size, prior.windowWidth));
  const oddHeight = Float32Array.from({ length: height + 1 }, (_, size) => sh * surprise(size, prior.windowHeight));
  const street = height - sz * prior.floorHeight.median;
  const score: BoxScore = (left, top, right, bottom) => {
    const middle = (top + bottom) >> 1;
    const upper = beliefs.mean(left, top, right, middle);
    const lower = beliefs.mean(left, middle, right, bottom);
    const inside = (upper + lower) / 2 - (hm * Math.abs(upper - lower)) / 2;
    const before = beliefs.mean(left - reach, top, left, bottom);
    const after = beliefs.mean(right, top, right + reach, bottom);
    const beside = (before + after) / 2 + (mx * Math.abs(before - after)) / 2;
    const above = beliefs.mean(left, top - reach, right, top);
    const below = beliefs.mean(left, bottom, right, bottom + reach);
    const j1 = upright.mean(left, top, left + 1, bottom);
    const j2 = upright.mean(right, top, right + 1, bottom);
    const jambs = (j1 + j2) / 2 - Math.abs(j1 - j2) / 4;
    const lintel =
      level.mean(left, top, right, top + 1) -
      (ov * level.mean(left - reach, top, left, top + 1)) / 2 -
      (ov * level.mean(right, top, right + reach, top + 1)) / 2;
    const sill = level.mean(left, bottom, right, bottom + 1);
    const on =
      cv && (upright.mean(left, top - reach, left + 1, top) + upright.mean(right, top - reach, right + 1, top)) / 2;
    return (
      gain *
      (a1 * (inside - beside) +
        a2 * (inside - above) +
        a3 * (inside - below) +
        ain * inside +
        e1 * jambs +
        e2 * lintel +
        e3 * sill -
        cv * on -
        gr * grain.mean(left, middle, right, bottom) +
        (gb &&
          gb * (grain.mean(left, bottom, right, bottom + reach) - grain.mean(left, bottom - reach, right, bottom))) -
        bias -
        oddWidth[right - left] -
        oddHeight[bottom - top] -
        (middle > street ? st : 0))
    );
  };
  return { frame: { width, height }, score, profile: profileOf(new Sums(cues.upright), new Sums(cues.level)) };
}
