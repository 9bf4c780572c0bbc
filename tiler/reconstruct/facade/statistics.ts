/** The value below which this share of the values lies; NaN if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))] ?? Number.NaN;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function toCentimetre(metres: number): number {
  return Math.round(100 * metres) / 100;
}

/** The first of the candidates that scores highest. There must be one. */
export function best<T>(candidates: T[], scoreOf: (candidate: T) => number): T {
  const scores = candidates.map(scoreOf);
  return candidates[scores.reduce((top, score, i) => (score > scores[top] ? i : top), 0)];
}

/** From `from` to `to`, both included. */
export function steps(from: number, to: number, step = 1): number[] {
  return Array.from({ length: Math.floor((to - from) / step + 1e-9) + 1 }, (_, i) => from + i * step);
}
