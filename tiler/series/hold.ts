import { lastUpTo, type Steps } from './sheet-format.ts';

/** A pause of more usual steps than this is a gap, though no row says so. */
const LONGEST_PAUSE = 4;
const INTERVALS_SEEN = 255;

export function medianOf(numbers: ArrayLike<number>): number | undefined {
  return Float64Array.from(numbers).sort()[(numbers.length - 1) >> 1];
}

/** Nothing for a single sample. */
export function usualStep(times: Float64Array): number | undefined {
  const intervals = times.length - 1;
  const length = Math.min(intervals, INTERVALS_SEEN);
  // Spread by the golden ratio, as even strides could fall in with a daily rhythm.
  const place = (i: number): number => (length < intervals ? Math.floor(((i * 0.6180339887) % 1) * intervals) : i);
  return medianOf(Array.from({ length }, (_, i) => times[place(i) + 1] - times[place(i)]));
}

/** A building's samples as steps: before a long pause, and at the end, a value lasts one usual step. */
export function held({ times, values }: Steps, step: number): Steps {
  const ends: number[] = [];
  for (let i = 0; i < times.length; i++) {
    const pause = i + 1 < times.length ? times[i + 1] - times[i] : Infinity;
    if (pause > LONGEST_PAUSE * step && !Number.isNaN(values[i])) ends.push(i + 1);
  }
  const length = times.length + ends.length;
  const steps = { times: new Float64Array(length), values: new Float64Array(length).fill(NaN) };
  for (const [shift, end] of [...ends, times.length].entries()) {
    const start = ends[shift - 1] ?? 0;
    steps.times.set(times.subarray(start, end), start + shift);
    steps.values.set(values.subarray(start, end), start + shift);
    if (shift < ends.length) steps.times[end + shift] = times[end - 1] + step;
  }
  return steps;
}

/** The steps from `start` until before `end`, beginning with the value that holds at `start`. */
export function stepsWithin({ times, values }: Steps, start: number, end: number): Steps {
  let [first, last] = [lastUpTo(times, start), lastUpTo(times, end)];
  if (times[last] === end) last--;
  if (first < 0 || (times[first] < start && Number.isNaN(values[first]))) first++;
  const within = { times: times.slice(first, last + 1), values: values.subarray(first, last + 1) };
  if (within.times[0] < start) within.times[0] = start;
  return within;
}
