import { expect, it } from 'vitest';
import { Random } from '../../../../../tiler/generate/random.ts';
import { randomAt, seedOfText } from '../../../../../tiler/grammar/random.ts';
import { fitsIn } from '../../../../../tiler/reconstruct/facade/parse/derivation.ts';
import { descriptionLength, likeliestRhythm } from '../../../../../tiler/reconstruct/facade/parse/description.ts';
import { Posterior } from '../../../../../tiler/reconstruct/facade/parse/posterior.ts';
import { GENERAL_PRIOR, scalePrior } from '../../../../../tiler/reconstruct/facade/parse/prior.ts';
import { Sampler } from '../../../../../tiler/reconstruct/facade/parse/sampler.ts';
import { movesFor } from '../../../../../tiler/reconstruct/facade/parse/search.ts';

const spansAt = (...places) => places.map((from) => ({ from, to: from + 30 }));

it('visits the derivations of a tiny wall as often as their probabilities say', () => {
  const frame = { width: 3, height: 2 };
  const evidence = { frame, score: () => 9, doorway: () => 0, profile: () => [0, 1, 0] };
  const moves = movesFor(new Posterior(evidence, scalePrior(GENERAL_PRIOR, 1)), {
    bays: [{ from: 0, to: 1 }],
    floors: [],
  });
  const nameOf = (spans) => spans.map(({ from, to, bays }) => `${from}-${to}${bays ? `(${nameOf(bays)})` : ''}`).join();
  const keyOf = ({ bays, floors }) => `${nameOf(bays)} ${nameOf(floors)}`;
  const weightOf = (state) => 1 + 4 * randomAt(seedOfText(keyOf(state)), 0);

  const listsIn = (extent, start = 0) => {
    const lists = [[]];
    for (let from = start; from < extent; from++) {
      for (let to = from + 1; to <= extent; to++)
        lists.push(...listsIn(extent, to + 1).map((rest) => [{ from, to }, ...rest]));
    }
    return lists;
  };
  const rows = listsIn(frame.width);
  const stacks = listsIn(frame.height).flatMap(([floor]) =>
    floor ? [undefined, ...rows].map((bays) => [{ ...floor, bays }]) : [[]],
  );
  const states = rows.flatMap((bays) => stacks.map((floors) => ({ bays, floors })));
  const total = states.reduce((sum, state) => sum + weightOf(state), 0);

  const fits = ({ bays, floors }) => fitsIn(bays, 3) && fitsIn(floors, 2) && fitsIn(floors[0]?.bays ?? [], 3);
  const logDensity = (state) => (fits(state) ? Math.log(weightOf(state)) : -Infinity);
  const sampler = new Sampler(states[0], logDensity, moves, new Random(1));
  const visits = new Map();
  const [samples, thinning] = [100_000, 10];
  for (let i = 0; i < samples; i++) {
    for (let k = 0; k < thinning; k++) sampler.step();
    const key = keyOf(sampler.state);
    visits.set(key, (visits.get(key) ?? 0) + 1);
  }
  const errors = states.map((state) => Math.abs((visits.get(keyOf(state)) ?? 0) / samples - weightOf(state) / total));
  expect(visits.size).toBe(states.length);
  expect(errors.reduce((a, b) => a + b) / 2).toBeLessThan(0.07);
});

it('describes what repeats or is mirrored more briefly', () => {
  const prior = scalePrior(GENERAL_PRIOR, 25);
  const walls = [
    spansAt(20, 85, 150, 215, 280, 345),
    spansAt(20, 95, 150, 215, 270, 345),
    spansAt(20, 95, 150, 224, 283, 345),
  ];
  expect(walls.map((bays) => likeliestRhythm(bays, prior))).toEqual(['repetition', 'symmetry', 'list']);
  const [repeated, mirrored, listed] = walls.map((bays) => descriptionLength({ bays, floors: [] }, prior));
  expect(repeated).toBeLessThan(mirrored);
  expect(mirrored).toBeLessThan(listed);
});
