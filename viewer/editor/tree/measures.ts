/** Metres. No drag or rule makes a region or an opening narrower. */
export const LEAST_SIZE = 0.1;

/** If the range is empty, `low` wins. */
export function clamp(value: number, low: number, high: number): number {
  return Math.max(Math.min(value, high), low);
}

export function toMillimetre(metres: number): number {
  return Math.round(metres * 1000) / 1000;
}

/** Rounded, but never to nothing. */
export function toSize(metres: number): number {
  return Math.max(toMillimetre(metres), 0.001);
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
