import { fitSpline } from '../../../compression/series/fit.ts';
import { tangent } from '../../../compression/series/spline.ts';

/** One animated property of a joint, number for number as glTF stores it. */
export interface Track {
  width: number;
  times: Float32Array;
  /** A key of a cubic track is its incoming tangent, its value and its outgoing tangent. */
  values: Float32Array;
  /** A track that is not cubic has a key for every frame. */
  isCubic: boolean;
}

/** A Catmull-Rom spline through few of the samples, unless all of them take less room or `tolerance` is 0. */
export function fitTrack(times: Float64Array, samples: number[][], tolerance: number): Track {
  const width = samples[0].length;
  const values = Float64Array.from(samples.flat());
  const whole = { width, times: Float32Array.from(times), values: Float32Array.from(values), isCubic: false };
  if (tolerance === 0) return whole;
  const spline = fitSpline({ times, values, dimensions: width }, { kind: 'catmull-rom', tolerance });
  const knots = Array.from(spline.knots);
  if (3 * knots.length >= times.length) return whole;
  const keys = knots.flatMap((knot, k) => {
    const [before, after] = [knots[k - 1] ?? knot, knots[k + 1] ?? knot];
    const slope = samples[after].map((end, c) => tangent(samples[before][c], end, times[after] - times[before], 1));
    return [...slope, ...samples[knot], ...slope];
  });
  return {
    width,
    times: Float32Array.from(knots, (knot) => times[knot]),
    values: Float32Array.from(keys),
    isCubic: true,
  };
}

/** What a player reads from the track at the time of a frame, by the formula of the glTF specification. */
export function playTrack({ width, times, values, isCubic }: Track, frame: number, time: number): number[] {
  if (!isCubic) return [...values.subarray(width * frame, width * (frame + 1))];
  let [key, next] = [0, times.length - 1];
  while (next - key > 1) {
    const middle = (key + next) >> 1;
    if (times[middle] <= time) key = middle;
    else next = middle;
  }
  const duration = times[next] - times[key];
  const u = (time - times[key]) / duration;
  const ease = u * u * (3 - 2 * u);
  const weights = [1 - ease, duration * u * (1 - u) ** 2, duration * u * u * (u - 1), ease];
  return Array.from({ length: width }, (_, c) =>
    weights.reduce((sum, weight, i) => sum + weight * values[(3 * key + 1 + i) * width + c], 0),
  );
}
