import { z } from 'zod';
import { DATE_ORDERS, DECIMALS, LAYOUTS, type Layout, TIME_NUMBERS } from './choices.ts';

/** A heading, or a position counted from 1. */
const column = z.string().min(1).optional();
const isFunction = (value: unknown): boolean => typeof value === 'function';

/** How to read a table of samples. What is left out is told from the file. */
export const csvOptionsSchema = z.object({
  /** The zone of times that carry no offset, such as `Europe/Berlin`. */
  timeZone: z.string().min(1).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  timeNumbers: z.enum(TIME_NUMBERS).optional(),
  decimal: z.enum(DECIMALS).optional(),
  layout: z.enum(LAYOUTS).optional(),
  idColumn: column,
  timeColumn: column,
  valueColumn: column,
  /** Further cells that stand for a gap, such as `-9999`. */
  missing: z.array(z.string()).optional(),
  encoding: z.string().min(1).optional(),
  /** Whether the city has this building. It helps to find the ids, and to mend those that a spreadsheet changed. */
  isKnownId: z.custom<(id: string) => boolean>(isFunction).optional(),
  signal: z.instanceof(AbortSignal).optional(),
  onProgress: z.custom<(fraction: number) => void>(isFunction).optional(),
});

export type CsvOptions = z.output<typeof csvOptionsSchema>;

/** How a file was read. Columns go by their headings. */
export interface CsvFacts {
  layout: Layout;
  idColumn?: string;
  timeColumn: string;
  valueColumn?: string;
  /** The zone of times without an offset. */
  timeZone: string;
}

export interface CsvLog {
  warn(text: string): void;
  /** Called once, before the first samples. */
  found(facts: CsvFacts): void;
}
