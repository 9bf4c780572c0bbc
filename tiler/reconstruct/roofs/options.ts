import { z } from 'zod';
import { resolveOptions } from '../../build/options.ts';
import { readOptionsSchema } from '../../read/options.ts';

const roofOptionsSchema = readOptionsSchema
  .pick({ crs: true, id: true, layer: true, verticalDatum: true, verticalUnit: true })
  .extend({
    /** LAS and LAZ files, and folders of them. The vertical options apply to these. */
    clouds: z.array(z.string().min(1)).min(1),
    /** A file or folder in any format that `build` reads footprints from. `crs`, `id` and `layer` apply to it. */
    footprints: z.string().min(1),
    /** The CityJSONSeq file to write. */
    output: z.string().regex(/\.(city)?jsonl$/i, 'name a .city.jsonl file'),
    /** The clouds' coordinate system, in place of any that they name. */
    cloudCrs: z.string().min(1).optional(),
    seed: z.int().min(0).max(0xffff_ffff).default(1),
    onProgress: z.custom<(progress: RoofProgress) => void>((value) => typeof value === 'function').optional(),
    signal: z.instanceof(AbortSignal).optional(),
  });

export interface RoofProgress {
  stage: 'reading' | 'scanning' | 'modelling';
  fraction: number;
}

export type RoofOptions = z.input<typeof roofOptionsSchema>;
export type ResolvedRoofOptions = z.output<typeof roofOptionsSchema>;

export function resolveRoofOptions(given: RoofOptions): ResolvedRoofOptions {
  return resolveOptions(roofOptionsSchema, given, 'Roof');
}
