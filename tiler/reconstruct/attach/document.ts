// The JSON files that `reconstruct attach` and the editor both open. This runs in a browser too.
import type { FacadeBox } from '../../grammar/derive/facade-parts.ts';
import { type Facade, facadeSchema } from '../../grammar/derive/facade-tree.ts';
import { CityloomError, messageOf } from '../../model/errors.ts';
import { resultSchema } from '../facade/result.ts';

export const MAX_DOCUMENT_BYTES = 8 << 20;
export const CURE = 'make one with "cityloom reconstruct facade" or the editor';

export interface FacadeDocument {
  facade: Facade;
  /** The photo's file, and the wall's place in it as shares from its top left. */
  photo?: { file: string; wall: FacadeBox };
  confidence: number;
  warnings: string[];
}

const ofBareFacade = facadeSchema.transform((facade): FacadeDocument => ({ facade, confidence: 1, warnings: [] }));

const ofResult = resultSchema.transform(({ facade, photo, frame, wall, confidence, warnings }): FacadeDocument => {
  const [x, width] = [wall.x / frame.width, wall.width / frame.width];
  const [y, height] = [wall.y / frame.height, wall.height / frame.height];
  return { facade, photo: { file: photo, wall: { x, y, width, height } }, confidence, warnings };
});

/** A result of `reconstruct facade`, or a facade on its own; perhaps saved again in UTF-8 or UTF-16. */
export function readDocument(name: string, bytes: Uint8Array): FacadeDocument {
  const json = parse(name, bytes);
  const isResult = ['version', 'facade'].some((key) => Object.hasOwn(json ?? {}, key));
  const { data, error } = (isResult ? ofResult : ofBareFacade).safeParse(json);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new CityloomError(`${name}: at ${path.join('.') || 'its root'}, ${message}; ${CURE}.`);
}

function parse(name: string, bytes: Uint8Array): unknown {
  // JSON begins with ASCII, so without a byte order mark a zero gives UTF-16 away.
  const [first, second] = bytes;
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, ' ');
    throw new CityloomError(`${name}: is not JSON in UTF-8 or UTF-16 (${cause}); mend it, or save it as UTF-8.`);
  }
}
