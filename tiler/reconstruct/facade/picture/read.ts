import type { Sharp } from 'sharp';
import { CityloomError, messageOf } from '../../../model/errors.ts';
import { contentOf, type Input } from '../../../read/input/input.ts';
import { megabytes } from '../../../read/limits.ts';
import type { Warn } from '../../points/scan.ts';
import type { Size } from '../box.ts';
import { INPUT_LIMITS, WORKING_SIDE } from '../limits.ts';
import { focalLengthOf } from './exif.ts';
import { aspectOf, homographyOf, orderedCorners, type Point, rectified } from './perspective.ts';
import type { Picture } from './picture.ts';

/** A wall seen straight on. `frame` is its size before it was shrunk to work on. */
export interface Photo {
  picture: Picture;
  frame: Size;
}

interface View {
  corners?: Point[];
  /** The wall's width over its height, where that is known. */
  aspect?: number;
}

const TOLERABLE_DOUBT = 0.05;

/** Reads a photo the right way up, in sRGB, and rectifies it if the wall's corners are given. */
export async function readPhoto(input: Input, view: View, warn: Warn): Promise<Photo> {
  const { name } = input;
  const bytes = input.size > INPUT_LIMITS.photoBytes ? undefined : await contentOf(input, INPUT_LIMITS.photoBytes);
  if (!bytes) throw new CityloomError(`${name}: the file is over ${megabytes(INPUT_LIMITS.photoBytes)}; shrink it.`);
  const { default: sharp } = await import('sharp');
  const open = (): Sharp => sharp(bytes, { autoOrient: true, failOn: 'error', limitInputPixels: false });
  const { autoOrient: size, exif } = await explained(name, () => open().metadata());
  checkSize(name, size);
  const decode = (scale: number): Promise<Picture> => explained(name, () => decoded(open(), resized(size, scale)));
  if (!view.corners) return { picture: await decode(WORKING_SIDE / Math.max(size.width, size.height)), frame: size };

  const corners = checkedCorners(name, view.corners, size);
  const found = aspectOf(homographyOf(corners), size, focalLengthOf(exif));
  if (!view.aspect && found.doubt > TOLERABLE_DOUBT) {
    warn(
      `The corners leave the wall's proportions ${Math.round(100 * found.doubt)} % in doubt; give --width and --height.`,
    );
  }
  const aspect = view.aspect ?? found.aspect;
  const edges = corners.map(([x, y], i) => Math.hypot(x - corners[(i + 1) % 4][0], y - corners[(i + 1) % 4][1]));
  const height = Math.sqrt(((edges[0] + edges[2]) * (edges[1] + edges[3])) / 4 / aspect);
  const scale = WORKING_SIDE / Math.max(aspect * height, height);
  const frame = resized({ width: aspect * height, height }, scale);
  checkSize(`${name}, within its corners`, frame);
  const source = await decode(scale);
  const inSource = corners.map(([x, y]): Point => [(x * source.width) / size.width, (y * source.height) / size.height]);
  return { picture: rectified(source, homographyOf(inSource), frame), frame };
}

function resized({ width, height }: Size, scale: number): Size {
  const side = (length: number): number => Math.max(Math.round(length * Math.min(scale, 1)), 2);
  return { width: side(width), height: side(height) };
}

async function decoded(image: Sharp, { width, height }: Size): Promise<Picture> {
  const flat = image.resize(width, height, { fit: 'fill' }).flatten({ background: 'black' }).toColourspace('srgb');
  return { width, height, rgb: await flat.raw({ depth: 'uchar' }).toBuffer() };
}

async function explained<T>(name: string, decode: () => Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (cause) {
    const [reason] = messageOf(cause).split('\n');
    throw new CityloomError(`${name}: cannot be read as a picture (${reason}); save it as JPEG or PNG.`, { cause });
  }
}

function checkSize(name: string, { width, height }: Size): void {
  const { photoPixels, leastPhotoSide } = INPUT_LIMITS;
  if (width * height > photoPixels) {
    throw new CityloomError(
      `${name}: ${width} by ${height} is over ${Math.floor(photoPixels / 1e6)} megapixels; shrink it.`,
    );
  }
  if (Math.min(width, height) < leastPhotoSide) {
    throw new CityloomError(`${name}: ${width} by ${height} pixels show too little; a side needs ${leastPhotoSide}.`);
  }
}

/** A corner may lie a little outside the picture, as the foot of a wall often does. */
function checkedCorners(name: string, given: Point[], { width, height }: Size): Point[] {
  const stray = given.find(([x, y]) => Math.abs(x / width - 0.5) > 0.75 || Math.abs(y / height - 0.5) > 0.75);
  if (stray) {
    throw new CityloomError(
      `${name}: the corner ${stray} lies far outside its ${width} by ${height} pixels; count from the top left of the upright picture.`,
    );
  }
  const corners = orderedCorners(given);
  if (!corners) throw new CityloomError(`${name}: no rectangle can look like these corners; check --corners.`);
  return corners;
}
