import type { Random } from '../../../generate/random.ts';

export interface Proposal<State> {
  state: State;
  /** The logarithm of the probability of proposing the way back, over that of proposing this. */
  logRatio: number;
}

/** Proposes a neighbour of a state, or nothing if the move does not apply. A move holds its own reverse. */
export type Move<State> = (state: State, random: Random) => Proposal<State> | undefined;

/**
 * A reversible-jump Metropolis-Hastings chain (Green, 1995). All parameters are whole pixels, so a jump between
 * dimensions needs its proposal ratio and no Jacobian.
 */
export class Sampler<State> {
  state: State;
  best: State;
  #value: number;
  #bestValue: number;
  readonly #logDensity: (state: State) => number;
  readonly #moves: Move<State>[];
  readonly #random: Random;

  constructor(start: State, logDensity: (state: State) => number, moves: Move<State>[], random: Random) {
    this.state = this.best = start;
    this.#value = this.#bestValue = logDensity(start);
    this.#logDensity = logDensity;
    this.#moves = moves;
    this.#random = random;
  }

  /** At temperature 1 the chain's states follow the density; below, they crowd round its peaks. */
  step(temperature = 1): void {
    const proposal = this.#random.pick(this.#moves)(this.state, this.#random);
    if (!proposal) return;
    const value = this.#logDensity(proposal.state);
    const logAcceptance = (value - this.#value) / temperature + proposal.logRatio;
    if (!this.#random.chance(Math.exp(logAcceptance))) return;
    [this.state, this.#value] = [proposal.state, value];
    if (value > this.#bestValue) [this.best, this.#bestValue] = [proposal.state, value];
  }
}
