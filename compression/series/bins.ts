export const MAX_LEVELS = 256;

/** Levels grouped into bins that widen with height, as a meter's readings scatter more the higher they are. */
export interface Bins {
  /** The bin of each level. */
  of: Uint8Array;
  /** The first level of each bin, and then the end. */
  starts: Uint16Array;
  count: number;
  /** For each bin, a row of how likely each bin is to follow it before anything has been learnt. */
  priors: Float64Array;
}

/** Bins widen by one level every `stride` levels. */
function makeBins(stride: number): Bins {
  const of = new Uint8Array(MAX_LEVELS);
  const starts = [0];
  for (let start = 0; start < MAX_LEVELS; ) {
    of.fill(starts.length - 1, start);
    start += 1 + Math.floor(start / stride);
    starts.push(start);
  }
  const count = starts.length - 1;
  const priors = new Float64Array(count * count).map((_, i) => {
    const [from, to] = [Math.floor(i / count), i % count];
    const [a, b] = [from, to].map((bin) => (starts[bin] + starts[bin + 1]) / 2);
    const falloff = 1 + ((a - b) * (a - b)) / (a + b);
    return (starts[to + 1] - starts[to]) / (falloff * falloff * (1 + b / 16));
  });
  return { of, starts: Uint16Array.from(starts), count, priors };
}

export const BINNINGS = [4, 6, 9, 16].map(makeBins);
