import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, normalize } from 'node:path';
import { CityloomError } from '../../model/errors.ts';
import type { GivenPicture } from '../../update/facades.ts';
import { CURE, type FacadeDocument, MAX_DOCUMENT_BYTES, readDocument } from './document.ts';

const MAX_PICTURE_BYTES = 64 << 20;

export async function readResult(path: string): Promise<FacadeDocument> {
  return readDocument(path, await readWithin(path, MAX_DOCUMENT_BYTES));
}

/** The result's photo, to be cut to the part that its facade describes. */
export async function readWallPhoto(path: string, { photo }: FacadeDocument): Promise<GivenPicture | undefined> {
  if (!photo) return undefined;
  const { x, y, width, height } = photo.wall;
  return { ...(await readPicture(path, photo.file)), wall: { left: x, top: y, right: x + width, bottom: y + height } };
}

/** A result may name only pictures in its own folder, as the city will publish them. */
export async function readPicture(resultPath: string, name: string): Promise<Exclude<GivenPicture, string>> {
  if (isAbsolute(name) || normalize(name).split(/[\\/]/).includes('..')) {
    throw new CityloomError(`${resultPath}: ${JSON.stringify(name)} lies outside its folder; move the picture there.`);
  }
  const label = join(dirname(resultPath), name);
  return { bytes: await readWithin(label, MAX_PICTURE_BYTES), label };
}

async function readWithin(path: string, limit: number): Promise<Uint8Array> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) throw new CityloomError(`${path}: no such file; ${CURE}, and keep its files together.`);
  if (found.size > limit) throw new CityloomError(`${path}: is larger than ${limit >> 20} MB; ${CURE}.`);
  return readFile(path);
}
