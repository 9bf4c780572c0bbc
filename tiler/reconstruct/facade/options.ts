import { z } from 'zod';
import { resolveOptions } from '../../build/options.ts';
import { UP_AXES } from '../../model/choices.ts';
import { CityloomError } from '../../model/errors.ts';
import { DEFAULT_SEED, INPUT_LIMITS } from './limits.ts';

const path = z.string().min(1);
const metres = z.number().min(INPUT_LIMITS.leastMetres).max(INPUT_LIMITS.mostMetres);

const facadeOptionsSchema = z.strictObject({
  /** Pictures, each of one wall, and folders of them. */
  photos: z.array(path).default([]),
  /** The folder to write to. */
  out: path.default('.'),
  /** The wall's corners in a photo that is not rectified, in any order: pixels from the upright picture's top left. */
  corners: z
    .array(z.tuple([z.number(), z.number()]))
    .length(4)
    .optional(),
  /** Of the wall, in metres. Without either, and without a scan, the height of the floors gives the scale. */
  width: metres.optional(),
  /** From the ground to the eaves. */
  height: metres.optional(),
  /** A point cloud of the wall: PLY, OBJ, LAS or LAZ. */
  scan: path.optional(),
  /** The scan's vertical axis. */
  up: z.enum(UP_AXES).optional(),
  /** A style, by a built-in name or a path, whose facades the parser is to expect. */
  style: path.optional(),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .default(DEFAULT_SEED),
  /** Takes the share of the walls that is done, from 0 to 1. */
  onProgress: z.custom<(fraction: number) => void>((value) => typeof value === 'function').optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

export type FacadeOptions = z.input<typeof facadeOptionsSchema>;
export type ResolvedFacadeOptions = z.output<typeof facadeOptionsSchema>;

export function resolveFacadeOptions(given: FacadeOptions): ResolvedFacadeOptions {
  const options = resolveOptions(facadeOptionsSchema, given, 'Facade');
  const { photos, scan, corners, up } = options;
  if (photos.length === 0 && !scan) throw new CityloomError('Name a photo, or a point cloud with --scan.');
  if (photos.length === 0 && corners) throw new CityloomError('--corners lie in a photo; name one.');
  if (up && !scan) throw new CityloomError("--up is a point cloud's vertical axis; name one with --scan.");
  return options;
}
