import type { Span } from './boxes.ts';

/** A Markov random field on a chain of any length, whose nodes take spans that follow one another along an axis. */
export interface Chain<Label extends Span> {
  labels: Label[];
  /** The energy of one node. */
  single(label: Label): number;
  /** The energy between neighbours, of which `before` ends no later than `after` begins. */
  pair(before: Label, after: Label): number;
}

/**
 * The labelling of least energy, after Koutsourakis et al., "Single view reconstruction using shape grammars for urban
 * environments". Belief propagation is exact on a chain. Since labels are ordered along the axis, one message for each
 * label serves chains of every length, and the paper's empty nodes are not needed.
 */
export function solveChain<Label extends Span>({ labels, single, pair }: Chain<Label>): Label[] {
  const sorted = [...labels].sort((a, b) => a.to - b.to);
  const energies = new Float64Array(sorted.length);
  const previous = new Int32Array(sorted.length).fill(-1);
  let last = -1;
  for (const [i, label] of sorted.entries()) {
    let least = 0;
    for (let k = 0; sorted[k].to <= label.from; k++) {
      const energy = energies[k] + pair(sorted[k], label);
      if (energy < least) {
        least = energy;
        previous[i] = k;
      }
    }
    energies[i] = least + single(label);
    if (energies[i] < (last < 0 ? 0 : energies[last])) last = i;
  }
  const chain: Label[] = [];
  for (let i = last; i >= 0; i = previous[i]) chain.unshift(sorted[i]);
  return chain;
}
