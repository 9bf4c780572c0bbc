import { createHash } from 'node:crypto';
import type { Sharp } from 'sharp';
import type { TileImage } from '../content/materials.ts';
import { type SourceImage, THUMBNAIL_SIDE, type UvWindow } from '../model/image.ts';
import type { Raster, Size } from './raster.ts';

const JPEG_QUALITY = 80;
/** A larger source image is shrunk to this, which bounds the memory that decoding it takes. */
const MAX_SOURCE_SIDE = 8192;
/** Raster formats only: a vector image can name other files. */
const SIGNATURES = /^(\xff\xd8\xff|\x89PNG|GIF8|RIFF....WEBP|II[*+]\0|MM\0[*+])/s;

type Open = (input: Uint8Array, raw?: Raster) => Sharp;

let loading: Promise<Open> | undefined;

function loadSharp(): Promise<Open> {
  loading ??= import('sharp').then(({ default: sharp }) => {
    // Jobs are what runs in parallel, and no image is opened twice in one.
    sharp.concurrency(1);
    sharp.cache(false);
    return (input, raw) =>
      sharp(input, { failOn: 'truncated', raw: raw && { width: raw.width, height: raw.height, channels: 3 } });
  });
  return loading;
}

/** Decodes an image once, to prove that it is one. Throws if it is not. */
export async function inspectImage(given: Uint8Array): Promise<SourceImage> {
  if (!SIGNATURES.test(String.fromCharCode(...given.subarray(0, 12))))
    throw new Error('not JPEG, PNG, WebP, GIF or TIFF');
  const open = await loadSharp();
  const { width, height, hasAlpha } = await open(given).metadata();
  if (Math.max(width, height) > MAX_SOURCE_SIDE) {
    const shrunk = open(given).resize(MAX_SOURCE_SIDE, MAX_SOURCE_SIDE, { fit: 'inside' });
    return inspectImage(await (hasAlpha ? shrunk.png() : shrunk.jpeg({ quality: 92 })).toBuffer());
  }
  const thumbnail = await resized(open(given), { width: THUMBNAIL_SIDE, height: THUMBNAIL_SIDE })
    .ensureAlpha()
    .raw()
    .toBuffer();
  const cutout = hasAlpha && thumbnail.some((value, i) => i % 4 === 3 && value < 128);
  return {
    name: createHash('sha256').update(given).digest('hex').slice(0, 20),
    bytes: given,
    width,
    height,
    cutout,
    thumbnail,
  };
}

export async function decodeImage({ bytes, width, height }: SourceImage): Promise<Raster> {
  const open = await loadSharp();
  return { width, height, pixels: await open(bytes).toColourspace('srgb').removeAlpha().raw().toBuffer() };
}

export async function encodeRaster(raster: Raster): Promise<TileImage> {
  return asJpeg((await loadSharp())(raster.pixels, raster));
}

/** A whole source image, at another size. */
export async function encodeImage({ bytes, cutout }: SourceImage, size: Size): Promise<TileImage> {
  const image = resized((await loadSharp())(bytes), size);
  return cutout ? { bytes: await image.png().toBuffer(), mimeType: 'image/png', cutout } : asJpeg(image.removeAlpha());
}

/** A part of a source image as a JPEG of at most `side` pixels a side, without the camera's notes, such as its place. */
export async function encodePart(
  { bytes, width, height }: SourceImage,
  part: UvWindow,
  side: number,
): Promise<Uint8Array> {
  const span = (from: number, to: number, pixels: number): [start: number, length: number] => {
    const start = Math.min(Math.max(Math.round(from * pixels), 0), pixels - 1);
    return [start, Math.min(Math.max(Math.round(to * pixels) - start, 1), pixels - start)];
  };
  const [[left, across], [top, down]] = [span(part.left, part.right, width), span(part.top, part.bottom, height)];
  const image = (await loadSharp())(bytes).extract({ left, top, width: across, height: down });
  return (await asJpeg(image.resize(side, side, { fit: 'inside', withoutEnlargement: true }).removeAlpha())).bytes;
}

function resized(image: Sharp, { width, height }: Size): Sharp {
  return image.resize(width, height, { fit: 'fill' }).toColourspace('srgb');
}

async function asJpeg(image: Sharp): Promise<TileImage> {
  return { bytes: await image.jpeg({ quality: JPEG_QUALITY }).toBuffer(), mimeType: 'image/jpeg', cutout: false };
}
