import type { Hono } from 'hono';
import { z } from 'zod';
import { centreOfBounds } from '../../../tiler/model/bounds.ts';
import type { CitySource } from '../../../tiler/model/source.ts';
import { fieldOf } from '../../../tiler/query/filters.ts';
import { groundOf, type Sketch } from '../../../tiler/query/index/sketch.ts';
import { QUERY_LIMITS } from '../../../tiler/query/limits.ts';
import { measuresOf, type Tier, tiersOf } from '../../../tiler/query/measures.ts';
import { tableOf } from '../../../tiler/query/table.ts';
import type { TableBody, TableRow } from '../api.ts';
import { type Cities, findCity } from '../cities.ts';
import { TABLE_EXTRAS, tableSchema } from '../schemas.ts';
import { QUERY_ERRORS, round, sendJson } from './answers.ts';
import { cursor, formatCursor, limitOf, polygon, repeated, where } from './parameters.ts';
import { type RouteSpec, route } from './route.ts';

const TABLE = {
  path: '/cities/:city/table' as const,
  name: 'tabulateBuildings',
  summary: 'A row for each building of a district or a selection, with just the columns that are asked for.',
  query: z.object({
    id: repeated(z.string(), QUERY_LIMITS.tableIds).describe('Only these buildings, all in one page.'),
    polygon,
    where,
    field: repeated(z.string(), QUERY_LIMITS.tableFields).describe(
      'An attribute, or `cityloom_height`, to list in `values`.',
    ),
    with: repeated(z.enum(TABLE_EXTRAS, `must be ${TABLE_EXTRAS.join(' or ')}`), TABLE_EXTRAS.length).describe(
      'What else each row is to have.',
    ),
    limit: limitOf(QUERY_LIMITS.page, QUERY_LIMITS.tableRows),
    cursor,
  }),
  answers: { 200: tableSchema },
  errors: QUERY_ERRORS,
} satisfies RouteSpec;

type Query = z.output<typeof TABLE.query>;

export function addTableRoute(app: Hono, cities: Cities): void {
  route(app, TABLE, (c, query) => sendJson(c, tableBody(findCity(cities, c.req.param('city')), query)));
}

async function tableBody(city: CitySource, query: Query): Promise<TableBody> {
  const { id: ids, polygon, where: filters, limit, cursor: after } = query;
  const { items, next } = await tableOf(city, { ids, polygon, filters, limit, after });
  return { rows: items.map((sketch) => rowOf(sketch, query)), next: next && formatCursor(next) };
}

function rowOf(sketch: Sketch, { field: fields, with: extras }: Query): TableRow {
  const [lon, lat] = centreOfBounds(sketch.bounds);
  const ground = groundOf(sketch.parts);
  const measures = extras?.includes('measures') ? measuresOf(sketch) : undefined;
  return {
    id: sketch.id,
    lon: round(lon, 7),
    lat: round(lat, 7),
    ground: round(ground, 2),
    height: round(sketch.bounds.top - ground, 2),
    values: fields?.map((name) => fieldOf(sketch, name) ?? null),
    measures: measures && {
      ...measures,
      footprint: round(measures.footprint, 2),
      floorArea: round(measures.floorArea, 2),
    },
    tiers: extras?.includes('tiers') ? tiersOf(sketch).map(roundedTier) : undefined,
  };
}

function roundedTier({ polygon, base, top }: Tier): Tier {
  return {
    polygon: polygon.map((ring) => ring.map((degrees) => round(degrees, 7))),
    base: round(base, 2),
    top: round(top, 2),
  };
}
