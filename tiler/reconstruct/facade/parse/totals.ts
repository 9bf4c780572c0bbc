export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** log(exp(a) + exp(b)), without overflow. */
export function logSum(a: number, b: number): number {
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}
