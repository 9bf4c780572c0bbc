import fc from 'fast-check';
import { expect, it } from 'vitest';
import { randomAt } from '../../../../../tiler/grammar/random.ts';
import { solveChain } from '../../../../../tiler/reconstruct/facade/parse/chain.ts';

it('finds the labelling that trying every chain finds', () => {
  const spans = fc.array(fc.tuple(fc.nat(20), fc.integer({ min: 1, max: 5 })), { maxLength: 9 });
  const property = fc.property(spans, fc.nat(), (places, seed) => {
    const labels = places.map(([from, length], id) => ({ id, from, to: from + length }));
    const single = ({ id }) => 6 * randomAt(seed, id) - 4;
    const pair = (a, b) => 4 * randomAt(seed, 100 + 10 * a.id + b.id) - 1;
    const energyOf = (chain) =>
      chain.reduce((total, label, i) => {
        if (i && chain[i - 1].to > label.from) return Infinity;
        return total + single(label) + (i ? pair(chain[i - 1], label) : 0);
      }, 0);
    const ordered = labels.toSorted((a, b) => a.from - b.from);
    const energies = Array.from({ length: 2 ** labels.length }, (_, mask) =>
      energyOf(ordered.filter((_, i) => mask & (1 << i))),
    );
    expect(energyOf(solveChain({ labels, single, pair }))).toBeCloseTo(Math.min(...energies), 9);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
