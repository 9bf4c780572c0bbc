// Solar panels rest every night. One symbol for a stretch of such zeros decodes much sooner than one for each.
import { expectSound } from './errors.ts';
import { RangeDecoder, RangeEncoder } from './range-coder.ts';
import { type ResidualModel, SITUATIONS } from './residual-model.ts';

/** A phase whose mean is below this is at rest. */
export const REST = 1 / 16;
const MAX_RUN = 16;
const END_OF_RUN = SITUATIONS - 1;

/** How many phases are at rest from `phase` on, of the `room` that there is. */
export function expectedRun(means: Float64Array, phase: number, room: number): number {
  const most = Math.min(room, MAX_RUN);
  let run = 0;
  while (run < most && means[phase + run] < REST) run++;
  return run;
}

/** How many of the `expected` zeros from `start` on are there. A decoder reads that, and an encoder writes it. */
export function codeRun(
  target: RangeEncoder | RangeDecoder | Float64Array,
  model: ResidualModel,
  levels: Float64Array,
  start: number,
  expected: number,
): number {
  if (target instanceof RangeDecoder) {
    const missing = model.read(target, 0, END_OF_RUN);
    expectSound(missing >= 0 && missing <= expected, 'a run of zeros is out of range');
    return (expected - missing) | 0;
  }
  let run = 0;
  while (run < expected && levels[start + run] === 0) run++;
  if (target instanceof RangeEncoder) model.write(target, expected - run, 0, END_OF_RUN);
  return run;
}
