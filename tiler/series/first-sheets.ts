import { layBlocks, type Site } from './block-sheets.ts';
import { quantaFor } from './bundles.ts';
import type { Encoded, Job } from './encode-buildings.ts';
import { Frames } from './frames.ts';
import { held, usualStep } from './hold.ts';
import { layMass } from './mass-sheets.ts';
import type { Steps } from './sheet-format.ts';
import { type Ledger, Stacks } from './stacks.ts';
import { tidy } from './tidy.ts';

/** Makes the sheets of a new series in the scratch database, from the samples as they were given. Gives its version. */
export async function layFirstSheets(job: Job, { ids, edition, windows, step }: Encoded): Promise<string> {
  const { source, tolerance, intake, scratch, tree, pace } = job;
  const quanta = quantaFor(tolerance, intake.values, intake.resolution);
  const ledger: Ledger = { windows: windows.length, quanta, links: {} };
  const stacks = new Stacks(edition, scratch.resources, scratch.notes);
  const site: Site = { stacks, ledger, tree, pace };
  const frames = windows.map(() => new Frames());
  const stepsOf = (id: string): Steps => {
    const samples = tidy(intake.samplesOf(id) as Steps, id, source);
    return held(samples, usualStep(samples.times) ?? step);
  };
  let done = 0;
  const advance = (): void => job.report('sheets', done++ / (ids.size + tree.blocks.size));

  for (const [mass, some] of ids) {
    advance();
    ledger.links[mass] = await layMass(site, some, { scratch, windows, frames, stepsOf });
  }
  for (const [window, found] of frames.entries()) stacks.writeFrames(window, found.times());
  for (const tile of tree.blocks.keys()) {
    advance();
    ledger.links[tile] = await layBlocks(site, tile);
  }
  return stacks.writeLedger(ledger);
}
