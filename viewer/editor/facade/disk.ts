import type { WallView } from '../../../src/server/api.ts';
import { MAX_DOCUMENT_BYTES, readDocument } from '../../../tiler/reconstruct/attach/document.ts';
import { download } from '../../ui/download.ts';
import { type Picture, readPicture } from '../pictures.ts';
import { type Draft, draftOf, facadeOf, resized, sizeOn, textureOf } from './draft.ts';
import { resultOf } from './result.ts';

/** A facade that is stretched more unevenly than this probably belongs to another wall. */
const PLAUSIBLE_STRETCH = 1.3;

export interface Opened {
  draft: Draft;
  warnings: string[];
}

/** A facade's JSON with its pictures, or a photo to lay under the present layout. A loose wall takes on their shape. */
export async function openFiles(files: File[], present: Draft, wall: WallView | undefined): Promise<Opened> {
  const documents = files.filter(({ name }) => /\.json$/i.test(name));
  if (documents.length > 1 || (!documents.length && files.length > 1)) {
    throw new Error('Open one photo, or one JSON file together with its pictures.');
  }
  if (!documents.length) {
    const photo = await readPicture(files[0]);
    const { width, height } = photo.bitmap;
    const loose = { width: (present.height * width) / height, height: present.height };
    const draft = resized(present, wall ? sizeOn(wall, photo.bitmap) : loose);
    return { draft: { ...draft, photo, cleaned: undefined, isAbsent: false }, warnings: [] };
  }

  const [json] = documents;
  if (json.size > MAX_DOCUMENT_BYTES)
    throw new Error(`${json.name}: is over ${MAX_DOCUMENT_BYTES >> 20} MB, which no facade is.`);
  const { facade, photo, warnings } = readDocument(json.name, new Uint8Array(await json.arrayBuffer()));
  const find = (path: string | undefined): File | undefined => {
    const name = path?.replace(/.*[/\\]/, '');
    const file = files.find((each) => comparable(each.name) === comparable(name ?? ''));
    if (name && !file) warnings.push(`${name} was not among the files; open it together with ${json.name}.`);
    return file;
  };
  const [photoFile, textureFile] = [find(photo?.file), find(facade.texture)];
  const pictures = [photoFile && readPicture(photoFile, photo?.wall), textureFile && readPicture(textureFile)];
  const draft = draftOf(facade, ...(await Promise.all(pictures)));
  if (!wall) return { draft, warnings };
  const room = sizeOn(wall, facade);
  const stretch = room.width / facade.width / (room.height / facade.height);
  if (Math.max(stretch, 1 / stretch) > PLAUSIBLE_STRETCH) {
    const size = `${facade.width.toFixed(1)} × ${facade.height.toFixed(1)} m`;
    warnings.push(`The facade is ${size}, and was stretched to this wall; check that it is the right one.`);
  }
  return { draft: resized(draft, room), warnings };
}

/** Downloads the JSON, and beside it the pictures that it names. */
export function downloadDraft(draft: Draft, stem: string): void {
  const save = (picture: Picture, role: string): string => {
    // A browser renames a file whose name is taken, so another picture of this wall must get another name.
    const name = `${stem}.${role}-${picture.blob.size.toString(36)}.${picture.blob.type === 'image/png' ? 'png' : 'jpg'}`;
    download(name, picture.blob);
    return name;
  };
  const { photo } = draft;
  const texture = textureOf(draft);
  const facade = facadeOf(draft, texture && save(texture, 'texture'));
  const frame = photo && { width: photo.bitmap.width, height: photo.bitmap.height };
  const content = photo && frame ? resultOf(facade, save(photo, 'photo'), frame) : facade;
  download(`${stem}.json`, new Blob([JSON.stringify(content, null, 2)], { type: 'application/json' }));
}

/** Some file systems ignore case, and some take accents apart. */
function comparable(name: string): string {
  return name.normalize().toLowerCase();
}
