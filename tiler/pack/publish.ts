import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { RECIPES_PREFIX } from '../detail/recipe.ts';
import { CityloomError } from '../model/errors.ts';
import { readManifest } from '../model/source.ts';
import type { City } from '../store/city-file.ts';
import { replaceFile } from '../store/replace-file.ts';
import { HEADER_BYTES, isPack, PACK_EXTENSION } from './format.ts';
import { heavyTilesOf } from './heavy-tiles.ts';
import { type PackEntry, writePack } from './write.ts';

export interface PublishOptions {
  /** `fraction` runs from 0 to 1 in each stage. */
  onProgress?: (progress: { stage: 'surveying' | 'baking' | 'packing'; fraction: number }) => void;
  /** Stops the work and leaves `output` as it was. */
  signal?: AbortSignal;
}

export interface PublishSummary {
  output: string;
  revision: string;
  keys: number;
  /** Derived tiles that are too heavy for a Worker, and so are stored. */
  baked: number;
  bytes: number;
}

type Stage = Parameters<NonNullable<PublishOptions['onProgress']>>[0]['stage'];
type Step = (stage: Stage, fraction: number) => Promise<void>;

/** Between looks at the event loop, where signals arrive. */
const BUSY_MS = 50;
/** Enough to keep a city's threads busy. */
const BAKED_AT_ONCE = 8;

/**
 * Writes a city as the one file that the Worker reads from R2. The same city always gives the same bytes, and an
 * earlier pack is replaced only once the new one is whole.
 *
 * @example
 * const city = openCity('delft.db');
 * await publishCity(city, 'delft.pack');
 * city.close();
 */
export async function publishCity(city: City, output: string, options: PublishOptions = {}): Promise<PublishSummary> {
  checkOutput(output);
  const step = stepper(options);
  const { revision, style } = await readManifest(city);
  const changed = (): CityloomError =>
    new CityloomError(`${output}: not written, as the city changed while it was read; publish again between updates.`);
  const read = async (key: string): Promise<Uint8Array> => (await city.get(key)) ?? Promise.reject(changed());

  let count = 0;
  const recipeKeys: string[] = [];
  for (const key of city.keys()) {
    count++;
    if (key.startsWith(RECIPES_PREFIX)) recipeKeys.push(key);
  }

  const heavy: string[] = [];
  const zippedStyle = style && (await read(style.key));
  for (const [i, key] of recipeKeys.entries()) {
    heavy.push(...heavyTilesOf(key, await read(key), zippedStyle));
    await step('surveying', i / recipeKeys.length);
  }

  async function* entries(): AsyncGenerator<PackEntry> {
    for (let i = 0; i < heavy.length; i += BAKED_AT_ONCE) {
      await step('baking', i / heavy.length);
      const some = heavy.slice(i, i + BAKED_AT_ONCE);
      yield* await Promise.all(some.map(async (key): Promise<PackEntry> => [key, await read(key)]));
    }
    let done = 0;
    for (const key of city.keys()) {
      yield [key, await read(key)];
      await step('packing', ++done / count);
    }
    if (done !== count || (await readManifest(city)).revision !== revision) throw changed();
  }

  const keys = count + heavy.length;
  const bytes = await replaceFile(output, (path) => writePack(path, keys, entries()));
  return { output, revision, keys, baked: heavy.length, bytes };
}

function stepper({ onProgress, signal }: PublishOptions): Step {
  let due = 0;
  return async (stage, fraction) => {
    if (performance.now() < due && fraction < 1) return;
    onProgress?.({ stage, fraction: Math.min(fraction, 1) });
    await setImmediate();
    signal?.throwIfAborted();
    due = performance.now() + BUSY_MS;
  };
}

function checkOutput(output: string): void {
  if (!output.endsWith(PACK_EXTENSION)) {
    throw new CityloomError(`"${output}": the Worker reads only names that end in ${PACK_EXTENSION}; choose one.`);
  }
  const existing = statSync(output, { throwIfNoEntry: false });
  if (existing && !(existing.isFile() && (existing.size === 0 || isPack(startOf(output))))) {
    throw new CityloomError(`${output}: exists and is not a pack; choose another name with -o, or remove it.`);
  }
}

function startOf(path: string): Uint8Array {
  const start = new Uint8Array(HEADER_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, start, 0, start.length, 0);
    return start;
  } finally {
    closeSync(descriptor);
  }
}
