// Each message ends the sentence 'The parameter "name" ...'.
import { z } from 'zod';
import { DECIMAL, parseFilter } from '../../../tiler/query/filters.ts';
import type { Extent } from '../../../tiler/query/index/tree.ts';
import { QUERY_LIMITS } from '../../../tiler/query/limits.ts';
import type { Cursor } from '../../../tiler/query/walk.ts';

const LEAST_MODEL_BYTES = 4000;
const DEFAULT_MODEL_BYTES = 4_000_000;

/** Stricter than `Number`, which takes an empty text for zero. */
function toNumber(given: unknown): unknown {
  return typeof given === 'string' && DECIMAL.test(given.trim()) ? Number(given) : given;
}

export function numberFrom(least: number, most: number, kind: 'number' | 'whole number' = 'number'): z.ZodType<number> {
  const error = `must be a ${kind} from ${least} to ${most}`;
  return z.preprocess(
    toNumber,
    (kind === 'number' ? z.number(error) : z.int(error)).min(least, error).max(most, error),
  );
}

export function limitOf(usual: number, most: number): z.ZodType<number> {
  return numberFrom(1, most, 'whole number').prefault(usual).describe('The most buildings in the answer.');
}

export const text = z
  .string('must be given once')
  .max(QUERY_LIMITS.text, `must have at most ${QUERY_LIMITS.text} characters`);

export const budget = numberFrom(LEAST_MODEL_BYTES, QUERY_LIMITS.modelBytes, 'whole number')
  .prefault(DEFAULT_MODEL_BYTES)
  .describe('The most bytes that the GLB may have, before any Content-Encoding.');

/** Text that `parse` reads, or gives nothing for. */
function parsed<T>(schema: z.ZodString, parse: (text: string) => T | undefined, message: string): z.ZodType<T> {
  return schema.transform((input, { issues }) => {
    const value = parse(input);
    if (value === undefined) issues.push({ code: 'custom', input, message });
    return value as T;
  });
}

/** A parameter that may be left out, or given several times. */
export function repeated<T>(item: z.ZodType<T>, most: number): z.ZodOptional<z.ZodType<T[]>> {
  const list = z.array(item).max(most, `may be given ${most} times at most`);
  return z.preprocess((given) => (typeof given === 'string' ? [given] : given), list).optional();
}

export const where = repeated(
  parsed(text, parseFilter, "must start with an attribute's name, as in height>=20"),
  QUERY_LIMITS.filters,
).describe('An attribute, alone or with one of = != < <= > >= ~ and a value. All that are given must hold.');

export const bbox = parsed(text, parseBox, 'must be west,south,east,north in degrees, with south not above north')
  .optional()
  .describe('west,south,east,north in degrees. A west above east crosses the antimeridian.');

export const polygon = parsed(
  z.string('must be given once'),
  parseCorners,
  `must be lon,lat,lon,lat,... in degrees, with 3 to ${QUERY_LIMITS.corners} corners`,
)
  .optional()
  .describe('lon,lat,lon,lat,... Keeps the buildings whose middles lie inside.');

export const cursor = parsed(z.string('must be given once'), parseCursor, 'must be the "next" of an earlier answer')
  .optional()
  .describe('The `next` of the page before. Keep the other parameters as they were.');

export const instant = parsed(
  text,
  parseInstant,
  'must be a time such as 2025-03-01 or 2025-03-01T12:00:00Z',
).optional();

const isoDate = z.iso.date();

/** A time without a zone is in UTC. A plus sign that was not escaped arrives as a space. */
function parseInstant(given: string): number | undefined {
  const [, date, clock = 'T00:00', zone = 'Z'] = /^([\d-]{10})(?:(T[\d:.]+)(Z|[+ -]\d\d:\d\d)?)?$/.exec(given) ?? [];
  const time = isoDate.safeParse(date).success ? Date.parse(date + clock + zone.replace(' ', '+')) : NaN;
  return Number.isNaN(time) ? undefined : time;
}

const longitude = numberFrom(-180, 180);
const latitude = numberFrom(-90, 90);
const boxSchema = z.tuple([longitude, latitude, longitude, latitude]);

function parseBox(given: string): Extent | undefined {
  const { data } = boxSchema.safeParse(given.split(','));
  if (!data) return undefined;
  const [west, south, east, north] = data;
  return south <= north ? { west, south, east: east < west ? east + 360 : east, north } : undefined;
}

function parseCorners(given: string): number[] | undefined {
  const words = given.split(',');
  if (words.length % 2 || words.length < 6 || words.length > 2 * QUERY_LIMITS.corners) return undefined;
  const corners = words.map((word, i) => (i % 2 ? latitude : longitude).safeParse(word).data);
  return corners.every((degrees) => degrees !== undefined) ? corners : undefined;
}

const cursorSchema = z.tuple([z.number(), z.string()]);

/** Base64url, so that a client can paste it into a URL as it is. */
export function formatCursor(position: Cursor): string {
  const bytes = new TextEncoder().encode(JSON.stringify(position));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function parseCursor(given: string): Cursor | undefined {
  try {
    const binary = atob(given.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return cursorSchema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return undefined;
  }
}

export const place = {
  lon: longitude.describe('Degrees east, in WGS 84.'),
  lat: latitude.describe('Degrees north.'),
  heading: numberFrom(-360, 360).optional().describe('Degrees clockwise from true north. Keeps only what is in view.'),
  fov: numberFrom(0, 360).optional().describe('The full width of the view in degrees; 60 if there is only a heading.'),
  where,
};
