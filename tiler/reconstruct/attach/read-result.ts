import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, normalize } from 'node:path';
import { facadeSchema } from '../../grammar/derive/facade-tree.ts';
import { CityloomError, messageOf } from '../../model/errors.ts';
import type { GivenPicture } from '../../update/facades.ts';
import { type FacadeResult, resultSchema } from '../facade/result.ts';

const MAX_BYTES = { result: 8 << 20, picture: 64 << 20 };
const CURE = 'make one with "cityloom reconstruct facade"';

/** A facade alone, as the editor downloads one that has no photo. */
const bareSchema = facadeSchema.transform((facade) => ({ facade, confidence: 1 }));

type Attachable = FacadeResult | Pick<FacadeResult, 'facade' | 'confidence'>;

/** A file that `reconstruct facade` wrote, perhaps saved again in UTF-8 or UTF-16; or a facade alone. */
export async function readResult(path: string): Promise<Attachable> {
  const json = parse(await readWithin(path, MAX_BYTES.result), path);
  const { data, error } = (Object.hasOwn(json ?? {}, 'tree') ? bareSchema : resultSchema).safeParse(json);
  if (data) return data;
  const [{ path: place, message }] = error.issues;
  throw new CityloomError(`${path}: at ${place.join('.') || 'its root'}, ${message}; ${CURE}.`);
}

/** The result's photo, to be cut to the part that its facade describes. */
export async function readWallPhoto(path: string, result: Attachable): Promise<GivenPicture | undefined> {
  if (!('photo' in result)) return undefined;
  const { photo, frame, wall } = result;
  const [left, right] = [wall.x, wall.x + wall.width].map((x) => x / frame.width);
  const [top, bottom] = [wall.y, wall.y + wall.height].map((y) => y / frame.height);
  return { ...(await readPicture(path, photo)), wall: { left, top, right, bottom } };
}

/** A result may name only pictures in its own folder, as the city will publish them. */
export async function readPicture(resultPath: string, name: string): Promise<Exclude<GivenPicture, string>> {
  if (isAbsolute(name) || normalize(name).split(/[\\/]/).includes('..')) {
    throw new CityloomError(`${resultPath}: ${JSON.stringify(name)} lies outside its folder; move the picture there.`);
  }
  const label = join(dirname(resultPath), name);
  return { bytes: await readWithin(label, MAX_BYTES.picture), label };
}

async function readWithin(path: string, limit: number): Promise<Uint8Array> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) throw new CityloomError(`${path}: no such file; ${CURE}, and keep its files together.`);
  if (found.size > limit) throw new CityloomError(`${path}: is larger than ${limit >> 20} MB; ${CURE}.`);
  return readFile(path);
}

function parse(bytes: Uint8Array, path: string): unknown {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const encoding = isBigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8';
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new CityloomError(`${path}: is no JSON in UTF-8 (${messageOf(error).replace(/\s+/g, ' ')}); ${CURE}.`);
  }
}
