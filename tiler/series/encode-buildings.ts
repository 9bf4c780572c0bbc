import { createHash } from 'node:crypto';
import { decodeSeries, encodeSeries } from '../../compression/series/series.ts';
import { medianOf, usualStep } from './hold.ts';
import type { Intake } from './intake.ts';
import { samplesKey } from './keys.ts';
import type { SeriesProgress } from './options.ts';
import type { Pace } from './pace.ts';
import type { Scratch } from './scratch.ts';
import { countValues, tidy } from './tidy.ts';
import type { TileTree } from './tile-tree.ts';
import { WindowPlanner } from './windows.ts';

/** How long a value is shown if no building has a second one. */
const LONE_STEP = 86_400_000;

/** A series that has been read, and waits to be coded. */
export interface Job {
  name: string;
  /** What messages call the samples. */
  source: string;
  tolerance: number;
  effort: 'best' | 'fast';
  intake: Intake;
  scratch: Scratch;
  tree: TileTree;
  pace: Pace;
  report(stage: SeriesProgress['stage'], fraction: number): void;
}

export interface Encoded {
  /** Each mass tile's buildings that have a value, sorted. */
  ids: Map<string, string[]>;
  /** A hash of all that the sheets are made from. */
  edition: string;
  windows: number[];
  step: number;
  from: number;
  to: number;
  totals: { buildings: number; samples: number; gaps: number; repeats: number; bytes: number; maxError: number };
}

/** Codes each building's samples, measures the result by decoding it, and plans the windows by its size. */
export async function encodeBuildings(job: Job): Promise<Encoded> {
  const { name, source, tolerance, effort, intake, scratch, tree, pace } = job;
  const totals = { buildings: 0, samples: 0, gaps: 0, repeats: 0, bytes: 0, maxError: 0 };
  const ids = new Map(tree.masses.map((mass): [string, string[]] => [mass, []]));
  const planner = new WindowPlanner(intake.times.sorted());
  const digest = createHash('sha256').update(JSON.stringify([name, tolerance]));
  // Moving a value by less than its last place saves little, and would turn 3 people into 3.125.
  const allowed = tolerance < intake.resolution ? 0 : tolerance;
  const steps: number[] = [];
  const span = { from: Infinity, to: -Infinity };
  for (const [mass, stored] of ids) {
    for (const id of tree.idsIn(mass).sort()) {
      const given = intake.samplesOf(id);
      if (!given || !countValues(given.values)) continue;
      const samples = tidy(given, id, source);
      const { times, values } = samples;
      const bytes = encodeSeries(samples, { tolerance: allowed, effort });
      scratch.resources.put(samplesKey(name, id), bytes);
      stored.push(id);
      planner.add(mass, times, bytes.length);
      digest.update(id).update(times).update(values);
      if (times.length > 1) steps.push(usualStep(times) as number);
      span.from = Math.min(span.from, times[0]);
      span.to = Math.max(span.to, times[times.length - 1]);

      const count = countValues(values);
      totals.samples += count;
      totals.gaps += times.length - count;
      totals.repeats += given.times.length - times.length;
      totals.bytes += bytes.length;
      totals.maxError = Math.max(totals.maxError, largestDifference(values, decodeSeries(bytes).values));
      job.report('encoding', ++totals.buildings / intake.buildings);
      await pace();
    }
  }
  const blocks = [...tree.blocks.keys()].reduce(
    (most, tile) => Math.max(most, tree.membershipOf(tile).features.length),
    0,
  );
  const windows = [span.from, ...planner.windows(blocks).filter((start) => start > span.from && start <= span.to)];
  const edition = digest.update(windows.join()).digest('hex').slice(0, 16);
  return { ids, edition, windows, step: medianOf(steps) ?? LONE_STEP, ...span, totals };
}

function largestDifference(given: Float64Array, stored: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < given.length; i++) {
    if (!Number.isNaN(given[i])) largest = Math.max(largest, Math.abs(given[i] - stored[i]));
  }
  return largest;
}
