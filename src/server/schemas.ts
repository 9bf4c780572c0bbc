// The JSON answers. /openapi.json describes them from these, and api.ts names their types.

import { z } from 'zod';
import { facadeSchema } from '../../tiler/grammar/derive/facade-tree.ts';
import type { Attributes, AttributeValue } from '../../tiler/model/attributes.ts';
import { FIELDS } from '../../tiler/query/index/phrases.ts';

export const errorSchema = z.object({ error: z.object({ status: z.int(), message: z.string() }) });

const degrees = z.number();
const elevation = z.number().describe('Metres above the ellipsoid.');
const bounds = z.object({
  west: degrees,
  south: degrees,
  east: degrees,
  north: degrees,
  base: elevation,
  top: elevation,
});
const attributes = z.record(z.string(), z.unknown()) as z.ZodType<Attributes>;
const next = z.string().optional().describe('The `cursor` of the next page; absent on the last one.');

export const citiesSchema = z.object({ cities: z.array(z.object({ name: z.string(), buildings: z.int(), bounds })) });

export const manifestSchema = z.looseObject({
  revision: z.string(),
  buildings: z.int(),
  bounds,
  focus: bounds,
  attribution: z.array(z.string()),
  series: z.array(z.looseObject({ name: z.string(), version: z.string(), windows: z.array(z.number()) })).optional(),
});

export const buildingSchema = z.object({ id: z.string(), attributes, bounds });

const located = buildingSchema.extend({
  lon: degrees.describe('Of the middle of its bounds.'),
  lat: degrees,
  height: z.number().describe('Metres from its ground to its top.'),
});

export const listSchema = z.object({ buildings: z.array(located), next });

export const nearbySchema = z.object({
  buildings: z.array(
    located.extend({
      distance: z.number().describe('Metres to the footprint; 0 inside it.'),
      bearing: z.number().describe('Degrees clockwise from true north, towards `lon` and `lat`.'),
    }),
  ),
  next,
});

export const searchSchema = z.object({
  buildings: z.array(
    located.extend({
      name: z.string().optional(),
      address: z.string().optional(),
      matched: z.enum(FIELDS),
    }),
  ),
});

export const seriesSchema = z.object({
  times: z.array(z.string()).describe('ISO 8601 in UTC, ascending.'),
  values: z.array(z.number().nullable()).describe('One for each time; null in a gap.'),
});

export const TABLE_EXTRAS = ['measures', 'tiers'] as const;

const squareMetres = z.number().describe('Square metres.');
const measures = z.object({
  footprint: squareMetres,
  floorArea: squareMetres,
  storeys: z.int(),
  storeysGiven: z.boolean().describe('False where the storeys are estimated from the height.'),
});
const tier = z.object({
  polygon: z.array(z.array(degrees)).describe('The outer ring and the holes, each as lon, lat, lon, lat, ...'),
  base: elevation,
  top: elevation,
});
const tableRow = located.pick({ id: true, lon: true, lat: true, height: true }).extend({
  ground: elevation,
  values: z
    .array(z.unknown() as z.ZodType<AttributeValue>)
    .optional()
    .describe('One for each `field`.'),
  measures: measures.optional(),
  tiers: z.array(tier).optional(),
});

export const tableSchema = z.object({ rows: z.array(tableRow), next });

const relativeUrl = z.string().describe("A URL, relative to the API's root.");

export const facadesViewSchema = z.object({
  walls: z.array(
    z.object({
      at: z.tuple([degrees, degrees]).describe('The longitude and latitude of a point on it.'),
      width: z.number(),
      height: z.number().describe('As far as its facade reaches; without one, `eaves`.'),
      eaves: z.number(),
      apex: z.number().describe('Higher than `eaves` on a gable.'),
      bearing: z.number().describe('The compass direction that it faces.'),
      isParty: z.boolean(),
      facade: facadeSchema.optional(),
      photo: relativeUrl.optional(),
    }),
  ),
  building: z.looseObject({ id: z.string(), attributes }),
  style: relativeUrl.optional(),
});
