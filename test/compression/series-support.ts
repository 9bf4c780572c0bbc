import fc from 'fast-check';

export const HOUR = 3_600_000;

export function sampled(length: number, valueAt: (index: number) => number) {
  const times = Float64Array.from({ length }, (_, i) => Date.UTC(2024, 0) + i * HOUR);
  return { times, values: times.map((_, i) => valueAt(i)) };
}

/** A generated hourly load: a base, a busy evening, and spikes. It is the same in every engine. */
export function meter(length: number) {
  let state = 1;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return sampled(length, (i) => 0.4 + random() * (i % 24 > 17 ? 1 : 0.1) + (random() < 0.1 ? 1.5 * random() : 0));
}

/** Generated hourly solar output, with a stray reading in some nights and a gap in others. */
export function panel(length: number) {
  return sampled(length, (i) => {
    if (i % 71 === 50) return Number.NaN;
    const fromNoon = (i % 24) - 12;
    return Math.max(0, 25 - fromNoon * fromNoon) / 5 + (i % 47 === 0 ? 1 : 0);
  });
}

/** The first sample that lost a gap or an infinity, or that is farther than the tolerance from the original. */
export function firstMiss(
  original: { values: Float64Array; dimensions?: number },
  decoded: Float64Array,
  tolerance: number,
) {
  const { values, dimensions = 1 } = original;
  if (decoded.length !== values.length) return { length: decoded.length };
  for (let i = 0; i < values.length; i += dimensions) {
    const [expected, actual] = [values, decoded].map((all) => [...all.subarray(i, i + dimensions)]);
    const errors = expected.map((value, c) => (Object.is(value, actual[c]) ? 0 : value - actual[c]));
    if (!(Math.hypot(...errors) <= tolerance)) return { index: i, expected, actual };
  }
  return undefined;
}

const SHAPES: ((i: number, noise: number) => number)[] = [
  () => 1,
  (_, noise) => noise,
  (i) => Math.sin(i / 15),
  (i, noise) => Math.sin(i / 15) + noise / 20,
  (i, noise) => Math.max(0, Math.sin((i * Math.PI) / 12)) * (1 + noise / 4),
  (_, noise) => Math.round(noise * 40) / 20,
  (i, noise) => 1e6 + i + noise,
];
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const size = 'max';

const anyTimes = fc
  .oneof(
    fc.nat(200).map((length) => [...sampled(length, () => 0).times]),
    fc.array(fc.integer({ min: -300, max: 300 }), { maxLength: 200, size }).map((hours) => hours.map((h) => h * HOUR)),
    fc.array(fc.oneof(fc.integer(), fc.maxSafeInteger()), { maxLength: 3 }),
    fc.array(fc.integer(), { maxLength: 100, size }),
    fc.array(finite, { maxLength: 30, size }),
  )
  .map((times) => Float64Array.from(new Set(times)).sort());

/** Series of every shape and magnitude, with gaps and wild values, and tolerances from none to more than the range. */
export const anySeries = fc
  .record({
    times: anyTimes,
    dimensions: fc.constantFrom(1, 1, 1, 2, 3, 7),
    shape: fc.constantFrom(...SHAPES),
    noise: fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 37, maxLength: 37 }),
    scale: fc.constantFrom(1, 1, 1, 1, -1, 1000, 1e-9, 1e15, 1e-200, 1e200, 1e-320, 1.7e308),
    precision: fc.constantFrom(0, 1e-18, 1e-12, 1e-7, 1e-3, 0.01, 0.025, 0.05, 0.1, 0.37, 1),
    intrusions: fc.array(fc.tuple(fc.nat(), fc.nat(20), fc.oneof(fc.constant(Number.NaN), fc.double())), {
      maxLength: 3,
    }),
  })
  .map(({ times, dimensions, shape, noise, scale, precision, intrusions }) => {
    const values = new Float64Array(times.length * dimensions).map(
      (_, i) => scale * shape(Math.floor(i / dimensions) + 5 * (i % dimensions), noise[(i * i) % noise.length] / 1e6),
    );
    for (const [at, length, value] of intrusions) values.fill(value, at % values.length, (at % values.length) + length);
    return { times, values, dimensions, tolerance: Math.abs(scale) * precision };
  });
