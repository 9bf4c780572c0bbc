import type { FacadeBox } from '../../tiler/grammar/derive/facade-parts.ts';
import type { StyleBundle, StyleImage } from '../../tiler/grammar/style.ts';

/** An image of a whole wall. */
export interface Picture {
  blob: Blob;
  bitmap: ImageBitmap;
  /** What the page shows it by. */
  url: string;
  /** Where the server keeps it, if it came from there. */
  address?: string;
}

const LONGEST_SIDE = 2048;
const QUALITY = 0.88;
const WHOLE: FacadeBox = { x: 0, y: 0, width: 1, height: 1 };

export async function pictureOf(blob: Blob, address?: string): Promise<Picture> {
  return { blob, bitmap: await createImageBitmap(blob), url: URL.createObjectURL(blob), address };
}

/** A part of a user's file, given in shares from its top left, as a JPEG that is upright and small enough to send. */
export async function readPicture(file: File, part = WHOLE): Promise<Picture> {
  const image = await createImageBitmap(file).catch(() => {
    throw new Error(`${file.name}: this browser cannot read it as a picture; save it as JPEG or PNG.`);
  });
  const [width, height] = [part.width * image.width, part.height * image.height];
  const scale = Math.min(LONGEST_SIDE / Math.max(width, height), 1);
  const canvas = new OffscreenCanvas(Math.ceil(width * scale) || 1, Math.ceil(height * scale) || 1);
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.imageSmoothingQuality = 'high';
  context.drawImage(
    image,
    part.x * image.width,
    part.y * image.height,
    width,
    height,
    0,
    0,
    canvas.width,
    canvas.height,
  );
  image.close();
  return pictureOf(await canvas.convertToBlob({ type: 'image/jpeg', quality: QUALITY }));
}

export function dataUrlOf({ blob }: Picture): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

const decoded = new WeakMap<StyleImage, Promise<ImageBitmap>>();

export async function picturesOfStyle({ images }: StyleBundle): Promise<Map<string, ImageBitmap>> {
  const entries = Object.entries(images).map(async ([name, image]) => {
    const bitmap = decoded.get(image) ?? decode(image);
    decoded.set(image, bitmap);
    return [name, await bitmap] as const;
  });
  return new Map(await Promise.all(entries));
}

function decode({ base64 }: StyleImage): Promise<ImageBitmap> {
  return createImageBitmap(new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]));
}
