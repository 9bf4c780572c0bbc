import type { Site } from './block-sheets.ts';
import { byTimes, encodeBundles } from './bundles.ts';
import type { Frames } from './frames.ts';
import { stepsWithin } from './hold.ts';
import type { Scratch } from './scratch.ts';
import { packSheet, type Steps, unpackSheet } from './sheet-format.ts';
import { type Layout, type Link, stackOf } from './stacks.ts';

/** What is in memory at a time: so many buildings, or fewer once they have so many samples. */
const BATCH_BUILDINGS = 128;
const BATCH_SAMPLES = 2_000_000;

/** A series that is being added. */
export interface Fresh {
  scratch: Scratch;
  windows: number[];
  /** One for each window. */
  frames: Frames[];
  stepsOf(id: string): Steps;
}

/** Makes a mass tile's sheets from its buildings' samples. These come building by building, and leave window by window. */
export async function layMass({ stacks, ledger, pace }: Site, ids: string[], fresh: Fresh): Promise<Link> {
  const { scratch, windows, frames, stepsOf } = fresh;
  const quantum = ledger.quanta.mass;
  const layout: Layout = { kind: 'mass', keys: ids };
  const stack = stackOf(layout);
  if (stacks.has(stack)) return { stack };

  for (let first = 0; first < ids.length; ) {
    const batch = batchOf(ids.slice(first, first + BATCH_BUILDINGS), stepsOf);
    for (const [window, start] of windows.entries()) {
      const end = windows[window + 1] ?? Infinity;
      const sets = byTimes(batch.map((steps, i) => ({ at: first + i, ...stepsWithin(steps, start, end) })));
      for (const set of sets) frames[window].add(set[0].times, set.length);
      const bundles = encodeBundles(sets, quantum);
      if (bundles.length) scratch.append(`${stack}/${window}`, packSheet({ count: ids.length, quantum, bundles }));
      await pace();
    }
    first += batch.length;
  }
  await stacks.write(layout, ledger, async (window) =>
    scratch.pile(`${stack}/${window}`).flatMap((piece) => unpackSheet(piece).bundles),
  );
  return { stack };
}

function batchOf(ids: string[], stepsOf: Fresh['stepsOf']): Steps[] {
  const batch: Steps[] = [];
  let samples = 0;
  for (const id of ids) {
    const steps = stepsOf(id);
    batch.push(steps);
    samples += steps.times.length;
    if (samples >= BATCH_SAMPLES) break;
  }
  return batch;
}
