import { z } from 'zod';
import type { SampleBatch } from './batch.ts';
import { csvOptionsSchema } from './csv/options.ts';

export interface SeriesProgress {
  stage: 'reading' | 'encoding' | 'sheets';
  /** From 0 to 1, within the stage. */
  fraction: number;
}

type Batches = Iterable<SampleBatch> | AsyncIterable<SampleBatch>;

const NAME = 'must have 1 to 64 characters, not only dots, and no slash';
const TOLERANCE = 'must be a number from 0, or a share of the range such as 1%';

const isIterable = (value: unknown): boolean =>
  Symbol.iterator in Object(value) || Symbol.asyncIterator in Object(value);

export const addSeriesOptionsSchema = csvOptionsSchema.omit({ isKnownId: true }).extend({
  /** The city file to change. */
  city: z.string().min(1),
  /** A CSV file, or batches of samples. */
  input: z.union([z.string().min(1), z.custom<Batches>((value) => typeof value === 'object' && isIterable(value))]),
  /** A series that has it already is replaced. */
  name: z.string().regex(/^(?!\.+$)[^/\\\p{Cc}\p{Cs}]{1,64}$/u, NAME),
  /** The most by which a sample may change: in the values' unit, or as a percentage of their range, such as `'1%'`. */
  tolerance: z.union([z.number().min(0, TOLERANCE), z.string().regex(/^(\d+\.?\d*|\.\d+) ?%$/, TOLERANCE)], TOLERANCE),
  /** `best` searches far longer for fewer bytes. It is the default up to a million samples. */
  effort: z.enum(['best', 'fast']).optional(),
  /** Shown beside the values, such as `kWh`. */
  unit: z.string().min(1).max(32).optional(),
  /** Marks the values as made up, wherever they are shown. */
  generated: z.boolean().default(false),
  onProgress: z.custom<(progress: SeriesProgress) => void>((value) => typeof value === 'function').optional(),
});

export type AddSeriesOptions = z.input<typeof addSeriesOptionsSchema>;
export type ResolvedSeriesOptions = z.output<typeof addSeriesOptionsSchema>;
