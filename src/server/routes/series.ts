import type { Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { readSeries, readSheet } from '../../../tiler/series/read.ts';
import type { SeriesBody } from '../api.ts';
import { type Cities, findCity } from '../cities.ts';
import { storedEntity } from '../http/entity.ts';
import { IMMUTABLE, notFound, send } from '../http/send.ts';
import { seriesSchema } from '../schemas.ts';
import { sendJson } from './answers.ts';
import { instant } from './parameters.ts';
import { parseQuery, type RouteSpec, route } from './route.ts';

/** A year of minutes fits. Its JSON has 25 MB, and a Worker has 128 MB in all. */
const MAX_SAMPLES = 530_000;
const SERIES_SUFFIX = /\/series\/([^/]+)$/;
const SERIES_PATH = /\/buildings\/.+\/series\/[^/]+$/s;

const SHEET = {
  path: '/cities/:city/sheets/:version/:tile/:window' as const,
  name: 'getSheet',
  summary: "A series' values for a tile's features in one window of time, by the series' version and the tile's hash.",
  answers: { 200: 'application/octet-stream' },
} satisfies RouteSpec;

export const BUILDING_SERIES = {
  path: '/cities/:city/buildings/:id{[^]+}/series/:name',
  name: 'getBuildingSeries',
  summary: "One building's samples of a series.",
  query: z.object({
    from: instant.describe('The earliest time, in ISO 8601; UTC unless it names an offset.'),
    to: instant.describe('The latest time, which is included.'),
  }),
  answers: { 200: seriesSchema },
} satisfies RouteSpec;

export function addSheetRoute(app: Hono, cities: Cities): void {
  route(app, SHEET, async (c) => {
    const { city, version, tile, window } = c.req.param();
    const sheet = await readSheet(findCity(cities, city), version, tile, window);
    if (!sheet) throw notFound(`The city ${JSON.stringify(city)} has no such sheet; its manifest lists its series.`);
    return send(c, storedEntity('sheet', sheet), IMMUTABLE);
  });
}

/** Answers if a building's path goes on to name a series. An id's own slashes are still escaped in the path. */
export function answerSeries(c: Context, cities: Cities, city: string, rest: string): Promise<Response> | undefined {
  const [suffix, name] = SERIES_SUFFIX.exec(rest) ?? [];
  if (!suffix || !SERIES_PATH.test(c.req.path)) return undefined;
  return sendJson(c, seriesBody(c, cities, city, rest.slice(0, -suffix.length), name));
}

async function seriesBody(c: Context, cities: Cities, city: string, id: string, name: string): Promise<SeriesBody> {
  const { from = -Infinity, to = Infinity } = parseQuery(c, BUILDING_SERIES.query);
  if (from > to) throw new HTTPException(400, { message: 'The parameter "from" must not be later than "to".' });
  const samples = await readSeries(findCity(cities, city), id, name, { from, to });
  if (!samples) {
    const [inCity, building, series] = [city, id, name].map((text) => JSON.stringify(text));
    throw notFound(`The series ${series} has no samples for the building ${building} in the city ${inCity}.`);
  }
  if (samples.times.length > MAX_SAMPLES) {
    throw new HTTPException(400, { message: `An answer has at most ${MAX_SAMPLES} samples; narrow "from" and "to".` });
  }
  return {
    times: Array.from(samples.times, (time) => new Date(time).toISOString()),
    values: Array.from(samples.values, (value) => (Number.isNaN(value) ? null : value)),
  };
}
