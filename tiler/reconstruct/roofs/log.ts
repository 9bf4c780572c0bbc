import { setImmediate } from 'node:timers/promises';
import { BuildLog } from '../../build/build-log.ts';
import type { ResolvedRoofOptions, RoofProgress } from './options.ts';

/** A build's log, with the stages of a reconstruction. */
export class RoofLog extends BuildLog {
  readonly #options: ResolvedRoofOptions;

  constructor(options: ResolvedRoofOptions) {
    const { footprints, signal, onProgress } = options;
    super({
      inputs: [footprints],
      attribution: [],
      strict: false,
      signal,
      onProgress: ({ fraction }) => onProgress?.({ stage: 'reading', fraction }),
    });
    this.#options = options;
  }

  /** Reports progress, and lets a signal through, which work without any waiting would not. */
  async reach(stage: RoofProgress['stage'], fraction: number): Promise<void> {
    await setImmediate();
    this.#options.signal?.throwIfAborted();
    this.#options.onProgress?.({ stage, fraction });
  }
}
