import type { Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { facadesBodySchema } from '../../../tiler/grammar/derive/facade-tree.ts';
import type { CitySource } from '../../../tiler/model/source.ts';
import type { Access } from '../access/options.ts';
import { askForToken, bearerToken, isAmongTokens } from '../access/tokens.ts';
import { type Cities, findCity } from '../cities.ts';
import { readBody } from '../http/body.ts';
import { JSON_TYPE } from '../http/entity.ts';
import { commonHeaders, type HeaderFields, NEVER_CACHE } from '../http/send.ts';
import { FACADES_PATH, ownerOfFacades } from './facades.ts';
import { describeRoute, type RouteSpec, route } from './route.ts';

export const MAX_BODY_BYTES = 8 << 20;

interface Written {
  revision: string;
  warnings: string[];
  isNew: boolean;
}

/** What a runtime must supply for cities to change while they are served. */
export interface Live {
  /** `body` is called once the change has a place in the queue, which so bounds the bodies in memory too. */
  put(city: string, id: string, body: () => Promise<Uint8Array>): Promise<Written>;
  putFacades(city: string, id: string, body: () => Promise<Uint8Array>): Promise<Written>;
  remove(city: string, id: string): Promise<void>;
  events(city: CitySource): ReadableStream<Uint8Array>;
}

const BUILDING_PATH = '/cities/:city/buildings/:id{[^]+}';
const writtenSchema = z.object({ id: z.string(), revision: z.string(), warnings: z.array(z.string()) });
const WRITE_ERRORS = { 401: 'The write token is missing or wrong.', 503: 'Too many changes wait already.' };

const PUT = {
  method: 'put',
  path: BUILDING_PATH,
  name: 'putBuilding',
  summary: 'Adds or replaces a building, given as a GeoJSON Feature or a CityJSON document.',
  body: ['application/geo+json', 'application/city+json'],
  answers: { 200: writtenSchema, 201: writtenSchema },
  errors: { ...WRITE_ERRORS, 413: `The body is over ${MAX_BODY_BYTES} bytes.`, 422: 'The body is not one building.' },
  secured: true,
} satisfies RouteSpec<typeof BUILDING_PATH>;

const PUT_FACADES = {
  method: 'put',
  path: FACADES_PATH,
  name: 'putFacades',
  summary: "Replaces all of a building's facades. A picture is a data: URL, or the URL that GET gave, which keeps it.",
  body: facadesBodySchema,
  answers: { 200: writtenSchema },
  errors: { ...PUT.errors, 422: 'A facade is malformed, or finds no wall.' },
  secured: true,
} satisfies RouteSpec;

const DELETE = {
  method: 'delete',
  path: BUILDING_PATH,
  name: 'deleteBuilding',
  summary: 'Removes a building.',
  answers: { 204: null },
  errors: { ...WRITE_ERRORS, 422: 'It is the last building of its city.' },
  secured: true,
} satisfies RouteSpec<typeof BUILDING_PATH>;

const EVENTS = {
  path: '/cities/:city/events' as const,
  name: 'getEvents',
  summary: 'Server-sent events named "revision": the present one, and then each new one.',
  answers: { 200: 'text/event-stream' },
  errors: { 503: 'The server has as many listeners as it takes.' },
} satisfies RouteSpec;

// The last two ask a proxy, and nginx in particular, not to hold events back.
const EVENT_HEADERS = {
  'Content-Type': 'text/event-stream',
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
};

/** Without a write token there are no routes that write, and their methods get a 405 like any other. */
export function addLiveRoutes(app: Hono, cities: Cities, live: Live, { writeToken, readTokens = [] }: Access): void {
  route(app, EVENTS, (c) => {
    const city = findCity(cities, c.req.param('city'));
    // Hono answers HEAD by this route too, and would leave the stream open.
    const stream = c.req.method === 'HEAD' ? null : live.events(city);
    return new Response(stream, { headers: { ...commonHeaders(), ...EVENT_HEADERS } });
  });
  if (writeToken === undefined) return;

  const asWriter =
    (write: (c: Context, city: string, id: string) => Promise<Response>) =>
    (c: Context<object, typeof BUILDING_PATH>): Response | Promise<Response> => {
      const token = bearerToken(c);
      if (isAmongTokens(token, readTokens)) throw new HTTPException(403, { message: 'This token may only read.' });
      if (!isAmongTokens(token, [writeToken])) {
        return askForToken('A change needs the write token, as "Authorization: Bearer TOKEN".');
      }
      const { city, id } = c.req.param();
      findCity(cities, city);
      return write(c, city, id);
    };

  async function put(c: Context, city: string, rest: string): Promise<Response> {
    const owner = ownerOfFacades(c, rest);
    const id = owner ?? rest;
    const { revision, warnings, isNew } = await live[owner === undefined ? 'put' : 'putFacades'](city, id, () =>
      readBody(c.req.raw, MAX_BODY_BYTES),
    );
    const body = JSON.stringify({ id, revision, warnings } satisfies z.infer<typeof writtenSchema>);
    return answer(isNew ? 201 : 200, body, { 'Content-Type': JSON_TYPE });
  }

  async function remove(_: Context, city: string, id: string): Promise<Response> {
    await live.remove(city, id);
    return answer(204, null);
  }

  route(app, PUT, asWriter(put));
  describeRoute(app, PUT_FACADES);
  route(app, DELETE, asWriter(remove));
}

function answer(status: number, body: string | null, fields?: HeaderFields): Response {
  return new Response(body, { status, headers: { ...commonHeaders(), ...NEVER_CACHE, ...fields } });
}
