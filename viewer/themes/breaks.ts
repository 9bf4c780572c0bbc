/** Denser towards the top, where a city's few towers would otherwise share a class with its tenements. */
const QUANTILES = [0.1, 0.3, 0.55, 0.8, 0.94, 0.99];

/** Round numbers that part ascending values into classes, none of them empty. A break belongs to the class above. */
export function roundBreaks(sorted: Float64Array): number[] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const above = sorted.filter((value) => value > least);
  const quantiles = above.length ? QUANTILES.map((share) => above[Math.floor(share * above.length)]) : [];
  const targets = [...new Set(quantiles)];
  const breaks: number[] = [];
  let start = 0;
  for (const [i, target] of targets.entries()) {
    const room = Math.min(target - (targets[i - 1] ?? least), (targets[i + 1] ?? Infinity) - target);
    const candidate = roundest(target, room / 2, most);
    if (candidate <= sorted[start]) continue;
    breaks.push(candidate);
    while (sorted[start] < candidate) start++;
  }
  return breaks;
}

/** The roundest number that is less than `reach` from the target, and not above `most`. */
function roundest(target: number, reach: number, most: number): number {
  const coarsest = Math.ceil(Math.log10(reach)) + 1;
  for (let power = coarsest; power > coarsest - 4 && Number.isFinite(power); power--) {
    for (const step of [10 ** power, 10 ** power / 2]) {
      const steps = Math.min(Math.round(target / step), Math.floor(most / step));
      const candidate = Number((steps * step).toPrecision(15));
      const isFit = Math.abs(candidate - target) < reach && candidate <= most;
      if (isFit && (Number.isInteger(candidate) || !Number.isInteger(target))) return candidate;
    }
  }
  return target;
}
