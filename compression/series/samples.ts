export interface Samples {
  /** Strictly ascending. */
  times: ArrayLike<number>;
  /** `dimensions` numbers a time, interleaved. A gap is NaN. */
  values: ArrayLike<number>;
  dimensions?: number;
}

export interface Series extends Samples {
  times: Float64Array;
  values: Float64Array;
  dimensions: number;
}

/** The most numbers in one series: half a gigabyte when decoded. */
export const MAX_VALUES = 2 ** 26;

export function checkSeries({ times, values, dimensions = 1 }: Samples): Series {
  if (!Number.isInteger(dimensions) || dimensions < 1 || dimensions > MAX_VALUES) {
    throw new RangeError(`A sample has a whole number of dimensions, from 1 to ${MAX_VALUES}, not ${dimensions}.`);
  }
  if (values.length !== times.length * dimensions) {
    throw new RangeError(`${times.length} times need ${times.length * dimensions} values, not ${values.length}.`);
  }
  if (values.length > MAX_VALUES) {
    throw new RangeError(`A series holds at most ${MAX_VALUES} values, not ${values.length}: split it.`);
  }
  checkTimes(times);
  return { times: toDoubles(times), values: toDoubles(values), dimensions };
}

export function checkTimes(times: ArrayLike<number>): void {
  const i = firstDisorder(times);
  if (i >= 0) throw new RangeError(`Times must be finite and strictly ascending, but time ${i} is ${times[i]}.`);
}

export function checkTolerance(tolerance: number): void {
  if (!(Number.isFinite(tolerance) && tolerance >= 0)) {
    throw new RangeError(`The tolerance must be a finite number, 0 or more, not ${tolerance}.`);
  }
}

/** The index of the first time that is not finite or not later than the one before it, or -1. */
export function firstDisorder(times: ArrayLike<number>): number {
  let previous = -Infinity;
  for (let i = 0; i < times.length; i++) {
    if (!(times[i] > previous && times[i] < Infinity)) return i;
    previous = times[i];
  }
  return -1;
}

/** Shares the memory of `series`. */
export function sliceSeries({ times, values, dimensions }: Series, start: number, end: number): Series {
  return {
    times: times.subarray(start, end),
    values: values.subarray(start * dimensions, end * dimensions),
    dimensions,
  };
}

function toDoubles(numbers: ArrayLike<number>): Float64Array {
  return numbers instanceof Float64Array ? numbers : Float64Array.from(numbers);
}
