export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: number[]): number {
  return values.length ? sum(values) / values.length : 0;
}

/** The value below which half of the weight lies, or NaN if there are no values. */
export function median(values: number[], weights = values.map(() => 1)): number {
  let rest = sum(weights) / 2;
  for (const i of [...values.keys()].sort((a, b) => values[a] - values[b])) {
    rest -= weights[i];
    if (rest <= 0) return values[i];
  }
  return Number.NaN;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** log(exp(a) + exp(b)), without overflow. */
export function logSum(a: number, b: number): number {
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}
