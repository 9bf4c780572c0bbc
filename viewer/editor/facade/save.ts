import type { FacadesBody, WallView } from '../../../src/server/api.ts';
import { type CityClient, TokenError } from '../../api.ts';
import { byId } from '../../ui/dom.ts';
import { dataUrlOf, type Picture } from '../pictures.ts';
import type { Site } from '../preview/job.ts';
import { type Draft, facadeOf, textureOf } from './draft.ts';
import { isChanged, type Wall } from './walls.ts';

/** The building that the walls belong to. */
export interface Home {
  city: CityClient;
  site: Site;
}

type Entry = FacadesBody['facades'][number];

/** Only in memory, so it is gone with the page. */
let writeToken: string | undefined;

/** Gives the server's warnings, or nothing if the user gave no token. Whatever goes wrong, the walls stay as they are. */
export async function saveWalls({ city, site }: Home, walls: Wall[]): Promise<string[] | undefined> {
  const { id } = site.building;
  if (!(await city.takesFacades(id))) throw new Error('This server is read-only: it has no write token.');
  const changes = walls.filter(isChanged).map((wall) => ({ wall, draft: wall.history.present }));
  for (let wasRefused = false; ; wasRefused = true) {
    writeToken ??= await askForWriteToken(wasRefused);
    if (!writeToken) return undefined;
    // A PUT replaces all of a building's facades, and someone else may have changed one since the page was opened.
    const { walls: latest } = await city.facades(id);
    const drafts = new Map(changes.map(({ wall, draft }) => [String(wall.view?.at), draft]));
    const entries = latest.map((view) => entryOf(view, drafts.get(String(view.at))));
    if (latest.filter(({ at }) => drafts.has(String(at))).length < drafts.size) {
      throw new Error('The building has changed its shape since this page was opened.');
    }
    try {
      const { warnings } = await city.putFacades(id, { facades: (await Promise.all(entries)).flat() }, writeToken);
      for (const { wall, draft } of changes) wall.saved = draft;
      return warnings;
    } catch (error) {
      if (!(error instanceof TokenError)) throw error;
      writeToken = undefined;
    }
  }
}

async function entryOf({ at, facade, photo }: WallView, draft: Draft | undefined): Promise<Entry[]> {
  if (!draft) return facade ? [{ at, facade, photo }] : [];
  if (draft.isAbsent) return [];
  const urlOf = async (picture: Picture | undefined): Promise<string | undefined> => {
    const isKept = picture?.address && [photo, facade?.texture].includes(picture.address);
    return isKept ? picture.address : picture && dataUrlOf(picture);
  };
  return [{ at, facade: facadeOf(draft, await urlOf(textureOf(draft))), photo: await urlOf(draft.photo) }];
}

function askForWriteToken(wasRefused: boolean): Promise<string | undefined> {
  const dialog = byId('write') as HTMLDialogElement;
  const input = byId('write-token') as HTMLInputElement;
  byId('write-note').textContent = wasRefused ? 'The server refused that token.' : "Enter the server's write token.";
  byId('write-cancel').onclick = () => dialog.close();
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      resolve((dialog.returnValue && input.value.trim()) || undefined);
      input.value = '';
    };
  });
}
