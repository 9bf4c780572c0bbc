import { statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { CityloomError } from '../../model/errors.ts';
import { fileInput } from '../../read/input/file.ts';
import type { Input } from '../../read/input/input.ts';
import { walk } from '../../read/input/walk.ts';
import { listSome } from '../../read/wording.ts';
import type { Warn } from '../points/scan.ts';

const ENDINGS = {
  result: '.json',
  photo: '.photo.jpg',
  overlay: '.overlay.jpg',
  texture: '.texture.jpg',
  model: '.glb',
};
const PHOTO_NAME = /\.(jpe?g|jfif|png|webp|tiff?|gif|avif|hei[cf])$/i;

export type FacadeFiles = Record<keyof typeof ENDINGS, string>;

/** A named file, or the photos in a named folder without the pictures that an earlier run wrote there. */
export async function findPhotos(path: string, warn: Warn): Promise<Input[]> {
  const found = await walk(path);
  const files = found.filter(
    (file) => !file.inFolder || !Object.values(ENDINGS).some((ending) => file.path.endsWith(ending)),
  );
  const photos = new Set(files.filter((file) => !file.inFolder || PHOTO_NAME.test(file.path)));
  if (photos.size === 0) throw new CityloomError(`${path}: the folder has no photos; check the path.`);
  const others = files.flatMap((file) => (photos.has(file) ? [] : file.relativePath));
  if (others.length) warn(`${path}: left out what is no photo: ${listSome(others, 3)}.`);
  return [...photos].map(fileInput);
}

export async function findScan(path: string): Promise<Input> {
  const [file] = await walk(path);
  if (!file || file.inFolder) throw new CityloomError(`${path}: is a folder; give --scan one file.`);
  return fileInput(file);
}

/**
 * The files to write for each source: those of its stem, or of its stem and a number where these belong to another
 * source or would replace an input. Stems that differ only in case are one, as they are on some file systems.
 */
export function planFiles(sources: string[], otherInputs: string[], folder: string, warn: Warn): FacadeFiles[] {
  const inputs = new Set([...sources, ...otherInputs].flatMap((path) => identityOf(path) ?? []));
  const keyOf = (stem: string): string => stem.normalize().toLowerCase();
  const stems = sources.map((source) => parse(source.replace(/\.gz$/i, '')).name);
  const reserved = new Set(stems.map(keyOf));
  const taken = new Set<string>();
  const filesOf = (stem: string): FacadeFiles =>
    Object.fromEntries(
      Object.entries(ENDINGS).map(([role, ending]) => [role, join(folder, stem + ending)]),
    ) as FacadeFiles;
  const isFree = (stem: string): boolean =>
    !taken.has(keyOf(stem)) && Object.values(filesOf(stem)).every((path) => !inputs.has(identityOf(path) ?? ''));
  return stems.map((own, i) => {
    let stem = own;
    for (let n = 2; !isFree(stem) || (stem !== own && reserved.has(keyOf(stem))); n++) stem = `${own}-${n}`;
    if (stem !== own) warn(`${sources[i]} is written as ${stem}, since the name ${own} is taken.`);
    taken.add(keyOf(stem));
    return filesOf(stem);
  });
}

/** The same for every link to a file. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
