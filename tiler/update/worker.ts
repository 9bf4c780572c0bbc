import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CityloomError } from '../model/errors.ts';
import { StorageError } from '../store/change-city.ts';
import { BODY, checkId, prepareBody } from './body.ts';
import { changeFacades } from './facades.ts';
import { readFacadesBody } from './facades-body.ts';
import { overseeUpdate } from './oversee.ts';
import type { UpdateSummary } from './summary.ts';
import { updateCity } from './update.ts';

export interface Changes {
  /** One building, as a GeoJSON Feature or a CityJSON document. */
  put?: { id: string; body: Uint8Array };
  /** All the facades of one building, as JSON. */
  facades?: { id: string; body: Uint8Array };
  remove?: string[];
}

export interface ChangeTask extends Changes {
  path: string;
}

/** A fault travels as text, as an error loses its class between threads. */
export type ChangeResult = { summary: UpdateSummary } | { fault: { name: string; message: string; isBusy: boolean } };

/** The entry of the thread that changes cities for a server. */
export default async function runChanges(task: ChangeTask): Promise<ChangeResult> {
  try {
    return { summary: await change(task) };
  } catch (error) {
    if (!(error instanceof CityloomError)) throw error;
    return {
      fault: { name: error.name, message: error.message, isBusy: error instanceof StorageError && error.isBusy },
    };
  }
}

async function change({ path, put, facades, remove }: ChangeTask): Promise<UpdateSummary> {
  const options = { city: path, remove, jobs: 1 };
  if (facades) {
    const given = readFacadesBody(facades.body);
    return changeFacades(options, facades.id, () => given);
  }
  if (!put) return updateCity(options);
  const { text, adjust } = prepareBody(put.id, put.body);
  // Alone in a folder, a body can name no file of the server's as its texture.
  const folder = await mkdtemp(join(tmpdir(), 'cityloom-body-'));
  const file = join(folder, 'body.json');
  const renamed = (message: string): string => message.replaceAll(file, BODY);
  try {
    await writeFile(file, text);
    const admit = (id: string): void => checkId(id, put.id);
    const summary = await overseeUpdate({ ...options, inputs: [file] }, { adjust, admit });
    const skipped = summary.skipped.map(({ id, reason }) => ({ id, reason: renamed(reason) }));
    return { ...summary, skipped, warnings: summary.warnings.map(renamed) };
  } catch (error) {
    if (error instanceof CityloomError) error.message = renamed(error.message);
    throw error;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
