const CLASSES = 7;

/** Round limits of classes that hold about as many of the ascending values each. A limit belongs to the class above it. */
export function breaksOf(sorted: Float64Array): number[] {
  const distinct = [...new Set(sorted)];
  if (distinct.length <= CLASSES) return distinct.slice(1);
  const breaks = quantileBreaks(sorted);
  // Where one value prevails, as zero does in a night's solar power, it would take up most of the classes.
  return breaks.length === CLASSES - 1 ? breaks : quantileBreaks(distinct);
}

function quantileBreaks(sorted: ArrayLike<number>): number[] {
  const quantile = (classes: number): number => sorted[Math.round((classes / CLASSES) * (sorted.length - 1))];
  const limits = Array.from({ length: CLASSES - 1 }, (_, i) => roundestBetween(quantile(i + 0.65), quantile(i + 1.35)));
  return [...new Set(limits)].filter((limit) => limit > sorted[0]);
}

function roundestBetween(low: number, high: number): number {
  if (low <= 0 && high >= 0) return 0;
  const middle = low / 2 + high / 2;
  for (let exponent = Math.ceil(Math.log10(Math.abs(middle))), tries = 0; tries < 15; exponent--, tries++) {
    for (const unit of [10 ** exponent, 10 ** exponent / 2]) {
      const round = Number((Math.round(middle / unit) * unit).toPrecision(15));
      if (round >= low && round <= high) return round;
    }
  }
  return middle;
}
