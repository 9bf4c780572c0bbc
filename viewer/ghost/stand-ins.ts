import type { TableRow } from '../../src/server/api.ts';
import type { FrameState, PassState } from '../scene/internals.ts';
import type { Selection } from '../state/selection.ts';
import { StandInBatch, type StandInPass } from './stand-in-batch.ts';
import { standInProgram } from './stand-in-shaders.ts';

/** The table lists neighbours together, so a run of its rows is a patch of the city. */
const BATCH_SIZE = 512;

/** In CSS pixels. One building must be easy to find, while thousands must not bury the city. */
const DOT_PIXELS = { least: 2, most: 9 };

/** Below this a prism shows no more than a dot does, at twenty times the cost. */
const PRISM_PIXELS = 4;

/** Draws prisms for the selected buildings that no tile on screen holds, and dots for those too small to see. */
export class StandIns {
  readonly #batches = new Map<TableRow[], StandInBatch[]>();
  #programs: StandInPass['programs'] | undefined;

  draw(frame: FrameState, map: PassState, { groups, levels }: Selection, present: ReadonlySet<string>): void {
    const { context, pixelRatio } = frame;
    this.#programs ??= { PRISMS: standInProgram(context, 'PRISMS'), DOTS: standInProgram(context, 'DOTS') };
    const dotPixels = pixelRatio * Math.max(DOT_PIXELS.most / levels.size ** 0.15, DOT_PIXELS.least);
    const prismPixels = Math.max(dotPixels, pixelRatio * PRISM_PIXELS);
    const pass = { frame, map, programs: this.#programs, levels, present, dotPixels, prismPixels };

    const lists = new Set(groups.map(({ members }) => members));
    this.release(lists);
    for (const rows of lists) {
      if (!rows) continue;
      const batches = this.#batches.get(rows) ?? batchesOf(rows);
      this.#batches.set(rows, batches);
      for (const batch of batches) batch.draw(pass);
    }
  }

  release(except?: ReadonlySet<unknown>): void {
    for (const [rows, batches] of this.#batches) {
      if (except?.has(rows)) continue;
      for (const batch of batches) batch.destroy();
      this.#batches.delete(rows);
    }
  }
}

function batchesOf(rows: TableRow[]): StandInBatch[] {
  const length = Math.ceil(rows.length / BATCH_SIZE);
  return Array.from({ length }, (_, i) => new StandInBatch(rows.slice(i * BATCH_SIZE, (i + 1) * BATCH_SIZE)));
}
