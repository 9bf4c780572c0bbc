import { CityloomError } from '../model/errors.ts';
import type { Steps } from './sheet-format.ts';

/** A building's samples in the order of time, each time once. A repeat counts once, and a value fills a gap. */
export function tidy(samples: Steps, id: string, source: string): Steps {
  const { times, values } = samples;
  if (isAscending(times)) return samples;
  const order = Uint32Array.from(times.keys()).sort((a, b) => times[a] - times[b] || a - b);
  const kept: number[] = [];
  for (const row of order) {
    const before = kept[kept.length - 1];
    if (times[row] !== times[before]) kept.push(row);
    else if (Number.isNaN(values[before])) kept[kept.length - 1] = row;
    else if (!Number.isNaN(values[row]) && values[row] !== values[before]) {
      throw new CityloomError(
        `${source}: building ${JSON.stringify(id)} has both ${values[before]} and ${values[row]} at ` +
          `${new Date(times[row]).toISOString()}; keep one, or name the --time-zone if the clocks went back then.`,
      );
    }
  }
  return { times: Float64Array.from(kept, (row) => times[row]), values: Float64Array.from(kept, (row) => values[row]) };
}

function isAscending(times: Float64Array): boolean {
  for (let i = 1; i < times.length; i++) if (times[i] <= times[i - 1]) return false;
  return true;
}

export function countValues(values: Float64Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) count++;
  return count;
}
