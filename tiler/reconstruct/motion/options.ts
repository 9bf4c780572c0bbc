import { z } from 'zod';
import { resolveOptions } from '../../build/options.ts';
import { CityloomError } from '../../model/errors.ts';
import { readOptionsSchema } from '../../read/options.ts';
import { DEFAULT_FPS, DEFAULT_PATCHES, MAX_PATCHES } from './defaults.ts';

const motionOptionsSchema = readOptionsSchema.pick({ position: true, heading: true, scale: true, up: true }).extend({
  /** OBJ and PLY files, and folders of them. They are played in the natural order of their paths. */
  frames: z.array(z.string().min(1)).min(1),
  /** The GLB to write. With a `position`, a CZML file of the same name is written beside it. */
  output: z.string().regex(/\.glb$/i, 'name a .glb file'),
  /** The mesh to track; by default the first frame. */
  reference: z.string().min(1).optional(),
  fps: z.number().min(1e-6).max(10_000).default(DEFAULT_FPS),
  /** How far compression may move a vertex from where it was tracked, in the frames' unit. */
  tolerance: z.number().positive().optional(),
  patches: z.int().min(1).max(MAX_PATCHES).default(DEFAULT_PATCHES),
  /** Takes the share of the frames that is done, from 0 to 1. */
  onProgress: z.custom<(fraction: number) => void>((value) => typeof value === 'function').optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

export type MotionOptions = z.input<typeof motionOptionsSchema>;
export type ResolvedMotionOptions = z.output<typeof motionOptionsSchema>;

export function resolveMotionOptions(given: MotionOptions): ResolvedMotionOptions {
  const options = resolveOptions(motionOptionsSchema, given, 'Motion');
  if (options.heading !== undefined && !options.position) {
    throw new CityloomError('--heading turns a model that has a place; give it one with --position LON,LAT.');
  }
  return options;
}
