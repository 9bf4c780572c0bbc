import { setImmediate } from 'node:timers/promises';

/** Between looks at the event loop, where signals arrive. */
const BUSY_MS = 50;

/** To be awaited between the steps of long work. It throws once the work is to stop. */
export type Pace = () => Promise<void>;

export function pacer(signal: AbortSignal | undefined): Pace {
  let due = 0;
  return async () => {
    if (performance.now() < due) return;
    await setImmediate();
    signal?.throwIfAborted();
    due = performance.now() + BUSY_MS;
  };
}
