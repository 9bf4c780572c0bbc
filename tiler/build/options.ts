import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { VERTICAL_DATUMS, VERTICAL_UNITS } from '../model/choices.ts';
import { CityloomError } from '../model/errors.ts';
import { COMPRESSIONS } from '../model/manifest.ts';
import { readOptionsSchema } from '../read/options.ts';

export interface Progress {
  stage: 'reading' | 'tiling';
  /** From 0 to 1, within the stage. */
  fraction: number;
}

export const buildOptionsSchema = readOptionsSchema.extend({
  /** Files and folders. */
  inputs: z.array(z.string().min(1)).min(1),
  /** The city file to write. An existing one is replaced only once the new one is whole. */
  output: z.string().min(1),
  /** A GeoTIFF of the ground's elevation. Footprints stand on it, and the viewer shows it. */
  terrain: z.string().min(1).optional(),
  /** The raster's coordinate system, in place of any that it names. */
  terrainCrs: z.string().optional(),
  /** What the raster's elevations count from. */
  terrainDatum: z.enum(VERTICAL_DATUMS).optional(),
  terrainUnit: z.enum(VERTICAL_UNITS).optional(),
  /** Metres to add to every elevation of the raster. */
  terrainOffset: z.number().min(-10_000).max(10_000).optional(),
  /** `flat` stands every building on the ellipsoid, for maps without terrain. */
  ground: z.enum(['source', 'flat']).default('source'),
  /** A built-in style's name, or the path of a style's file, in which to dress the buildings. */
  style: z.string().min(1).optional(),
  /** False draws a style's assets as triangles, for clients without `EXT_mesh_gpu_instancing`. */
  instancing: z.boolean().default(true),
  compression: z.enum(COMPRESSIONS).default('meshopt'),
  normals: z.boolean().default(true),
  /** The attributes that tiles carry beside `id`. The city file always keeps all of them. */
  tileAttributes: z.union([z.enum(['all', 'none']), z.array(z.string())]).default('all'),
  /** Credits to show wherever the city is shown. */
  attribution: z.array(z.string()).default([]),
  /** Threads that make tiles. The result does not depend on it. */
  jobs: z.int().min(1).max(256).default(Math.min(availableParallelism(), 16)),
  /** Fail at the first building that cannot be mended, instead of skipping it. */
  strict: z.boolean().default(false),
  onProgress: z.custom<(progress: Progress) => void>((value) => typeof value === 'function').optional(),
  /** Stops the build and removes its unfinished file. */
  signal: z.instanceof(AbortSignal).optional(),
});

export type BuildOptions = z.input<typeof buildOptionsSchema>;
export type ResolvedBuildOptions = z.output<typeof buildOptionsSchema>;

export function resolveOptions<T>(schema: z.ZodType<T>, given: unknown, task: string): T {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new CityloomError(`${task} option ${path.join('.') || 'names'}: ${message}.`);
}
