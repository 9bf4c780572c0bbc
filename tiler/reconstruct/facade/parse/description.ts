import { mean } from '../statistics.ts';
import { lengthOf, middleOf, type Span } from './boxes.ts';
import type { Derivation } from './derivation.ts';
import { type FacadePrior, type Lengths, lengthCost, missCost, RHYTHMS, type Rhythm } from './prior.ts';
import { logSum, sum } from './totals.ts';

/** Pixels by which a bay misses the place that its rhythm gives it, since no photo is rectified exactly. */
const JITTER = 0.7;
/** That a window is about as wide, or as high, as the one before it. */
const ALIKE = 0.7;

/**
 * The description length of a derivation in nats, which is minus the logarithm of its probability under the grammar.
 * After Ripperda and Brenner, "Application of a formal grammar to facade reconstruction in semiautomatic and automatic
 * environments": what repeats or is mirrored is paid for once. The prior's lengths are in pixels.
 */
export function descriptionLength({ bays, floors }: Derivation, prior: FacadePrior): number {
  if (floors.some((floor, i) => i > 0 && areCrowded(floors[i - 1], floor, prior))) return Infinity;
  const rules = floors.map((floor) =>
    floor.bays ? ownBaysCost(floor.bays, bays, prior) - Math.log(prior.ownBays) : -Math.log(1 - prior.ownBays),
  );
  return baysCost(bays, prior) + listCost(floors, prior.windowHeight, prior.floorHeight) + sum(rules);
}

/** Whether two rows of windows are too close to lie on different floors. */
export function areCrowded(upper: Span, lower: Span, { floorHeight }: FacadePrior): boolean {
  return middleOf(lower) - middleOf(upper) < 0.6 * floorHeight.median;
}

/** The cost of a span in a list, after the one before it. */
export function stepCost(before: Span | undefined, span: Span, sizes: Lengths, pitches: Lengths): number {
  const [size, fresh] = [lengthOf(span), lengthCost(lengthOf(span), sizes)];
  if (!before) return fresh + Math.log(pitches.median);
  const alike = missCost(size - lengthOf(before), 0.06 * sizes.median);
  return either(ALIKE, alike, fresh) + lengthCost(span.from - before.from, pitches);
}

export function likeliestRhythm(bays: Span[], prior: FacadePrior): Rhythm {
  const costs = rhythmCosts(bays, prior);
  return RHYTHMS[costs.indexOf(Math.min(...costs))];
}

/** The bays as they would be if they kept to the rhythm exactly. */
export function idealBays(bays: Span[], rhythm: Rhythm): Span[] {
  if (rhythm === 'list') return bays;
  const [middles, last] = [bays.map(middleOf), bays.length - 1];
  const axis = mean(middles);
  if (rhythm === 'symmetry') {
    return bays.map(({ from, to }, i) => ({
      from: axis + (from - bays[last - i].to) / 2,
      to: axis + (to - bays[last - i].from) / 2,
    }));
  }
  const places = bays.map((_, i) => i - last / 2);
  const pitch = sum(places.map((place, i) => place * middles[i])) / sum(places.map((place) => place ** 2));
  const half = mean(bays.map(lengthOf)) / 2;
  return places.map((place) => ({ from: axis + place * pitch - half, to: axis + place * pitch + half }));
}

function baysCost(bays: Span[], prior: FacadePrior): number {
  return -rhythmCosts(bays, prior).reduce((total, cost) => logSum(total, -cost), -Infinity);
}

function rhythmCosts(bays: Span[], { rhythms, windowWidth, bayWidth }: FacadePrior): number[] {
  const stated = { repetition: 2, symmetry: (bays.length >> 1) + 1, list: bays.length };
  return RHYTHMS.map((rhythm) => {
    if (rhythm !== 'list' && bays.length < 3) return Infinity;
    const ideal = idealBays(bays, rhythm);
    const misses = bays.map((bay, i) => spanMissCost(bay, ideal[i], JITTER));
    // Stating some bays fixes the ideal, and takes away as many degrees of freedom from the misses.
    const implied = sum(misses) - stated[rhythm] * 2 * missCost(0, JITTER);
    return listCost(bays.slice(0, stated[rhythm]), windowWidth, bayWidth) + implied - Math.log(rhythms[rhythm]);
  });
}

/** A floor's own bays have a rhythm, or else each lies near one of the facade's or is new. */
function ownBaysCost(own: Span[], shared: Span[], prior: FacadePrior): number {
  const { windowWidth, bayWidth } = prior;
  const varied = own.map((bay, i) => {
    const near = Math.min(...shared.map((other) => spanMissCost(bay, other, 0.1 * windowWidth.median)));
    return either(ALIKE, near, stepCost(own[i - 1], bay, windowWidth, bayWidth));
  });
  return either(ALIKE, sum(varied), baysCost(own, prior));
}

function listCost(spans: Span[], sizes: Lengths, pitches: Lengths): number {
  return sum(spans.map((span, i) => stepCost(spans[i - 1], span, sizes, pitches)));
}

function spanMissCost(span: Span, ideal: Span, usualMiss: number): number {
  return missCost(span.from - ideal.from, usualMiss) + missCost(span.to - ideal.to, usualMiss);
}

/** The cost of something that can be written in two ways, of which the first is chosen with this probability. */
function either(probability: number, first: number, second: number): number {
  return -logSum(Math.log(probability) - first, Math.log(1 - probability) - second);
}
