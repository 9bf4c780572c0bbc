/** A log-normal distribution of lengths: `spread` is the standard deviation of their logarithm. */
export interface Lengths {
  median: number;
  spread: number;
}

/** The ways in which the grammar derives the bays of a wall. */
export const RHYTHMS = ['repetition', 'symmetry', 'list'] as const;
export type Rhythm = (typeof RHYTHMS)[number];

/** The probabilities of a stochastic facade grammar. Lengths are in metres. */
export interface FacadePrior {
  floorHeight: Lengths;
  bayWidth: Lengths;
  windowWidth: Lengths;
  windowHeight: Lengths;
  rhythms: Record<Rhythm, number>;
  /** That a floor has bays of its own. */
  ownBays: number;
  /** That there is a window where a floor and a bay cross. */
  filled: number;
  /** That the ground floor has shops. */
  shops: number;
}

/** For a building of any style. */
export const GENERAL_PRIOR: FacadePrior = {
  floorHeight: { median: 3.3, spread: 0.15 },
  bayWidth: { median: 2.6, spread: 0.35 },
  windowWidth: { median: 1.15, spread: 0.25 },
  windowHeight: { median: 1.6, spread: 0.22 },
  rhythms: { repetition: 0.35, symmetry: 0.3, list: 0.35 },
  ownBays: 0.15,
  filled: 0.85,
  shops: 0.5,
};

/** The same prior with its lengths in pixels. */
export function scalePrior(prior: FacadePrior, pixelsPerMetre: number): FacadePrior {
  const scale = ({ median, spread }: Lengths): Lengths => ({ median: median * pixelsPerMetre, spread });
  return {
    ...prior,
    floorHeight: scale(prior.floorHeight),
    bayWidth: scale(prior.bayWidth),
    windowWidth: scale(prior.windowWidth),
    windowHeight: scale(prior.windowHeight),
  };
}

/** How unusual a length is: 0 at the median, and growing like a Student's t, so that odd buildings stay possible. */
export function surprise(length: number, { median, spread }: Lengths): number {
  return 3 * Math.log1p((Math.log(length / median) / spread) ** 2 / 5);
}

/** The nats that it takes to write down a length in whole pixels. */
export function lengthCost(length: number, lengths: Lengths): number {
  return surprise(length, lengths) + Math.log(2.63 * lengths.spread * length);
}

/** The nats that it takes to write down by how many pixels something misses its place (a Laplace distribution). */
export function missCost(miss: number, usualMiss: number): number {
  return Math.abs(miss) / usualMiss - Math.log(Math.tanh(0.5 / usualMiss));
}
