import { facadesBodySchema } from '../grammar/derive/facade-tree.ts';
import { CityloomError } from '../model/errors.ts';
import { BODY, parseBody } from './body.ts';
import type { GivenFacade, GivenPicture } from './facades.ts';

const DATA_URL = /^data:[^,]{0,100};base64,/i;
const PICTURE_URL = /(?:^|\/)pictures\/([\w-]{1,40}\.jpg)(?:\?|$)/;

/** The facades that a client sent. No URL is ever fetched. */
export function readFacadesBody(bytes: Uint8Array): GivenFacade[] {
  const { data, error } = facadesBodySchema.safeParse(parseBody(bytes));
  if (error) {
    const [{ path, message }] = error.issues;
    throw new CityloomError(
      `${BODY}: at ${path.join('.') || 'its root'}, ${message}; send { "facades": [...] } as /openapi.json describes it.`,
    );
  }
  return data.facades.map(({ at, facade, photo }, i) => ({
    at,
    facade: { ...facade, texture: pictureOf(facade.texture, `${BODY}: facades.${i}.facade.texture`) },
    photo: pictureOf(photo, `${BODY}: facades.${i}.photo`),
  }));
}

function pictureOf(url: string | undefined, label: string): GivenPicture | undefined {
  if (url === undefined) return undefined;
  const [head] = DATA_URL.exec(url) ?? [];
  if (head) return { bytes: Buffer.from(url.slice(head.length), 'base64'), label };
  const name = PICTURE_URL.exec(url)?.[1];
  if (!name) throw new CityloomError(`${label}: is no picture; send a data: URL in base64, or the URL that GET gave.`);
  return name;
}
