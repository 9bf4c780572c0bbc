import type { Hono } from 'hono';
import { GROUND_PREFIX } from '../../../tiler/geo/ground-format.ts';
import { MEMBERS_PREFIX, TILES_PREFIX, TILESET_KEY } from '../../../tiler/model/source.ts';
import { type Cities, findStored } from '../cities.ts';
import { JSON_TYPE } from '../http/entity.ts';
import { IMMUTABLE, REVALIDATE, send } from '../http/send.ts';
import { type RouteSpec, route } from './route.ts';

const TILESET = {
  path: '/cities/:city/tileset.json' as const,
  name: 'getTileset',
  summary: 'The root of the 3D Tiles.',
  answers: { 200: JSON_TYPE },
} satisfies RouteSpec;

const TILE = {
  path: '/cities/:city/tiles/:name' as const,
  name: 'getTile',
  summary: 'A tile or an external tileset, as a tileset names it. It never changes.',
  answers: { 200: '*/*' },
  errors: { 503: 'Too many tiles wait to be derived.' },
} satisfies RouteSpec;

const MEMBERS = {
  path: '/cities/:city/members/:name' as const,
  name: 'getMembers',
  summary: "What the blocks of a tile stand for, under the tile's hash and `.json`.",
  answers: { 200: JSON_TYPE },
} satisfies RouteSpec;

const GROUND = {
  path: '/cities/:city/ground/:path{.+}' as const,
  name: 'getGround',
  summary: "A piece of the viewer's ground surface.",
  answers: { 200: '*/*' },
} satisfies RouteSpec;

export function addTileRoutes(app: Hono, cities: Cities): void {
  route(app, TILESET, async (c) => send(c, await findStored(cities, c.req.param('city'), TILESET_KEY), REVALIDATE));

  route(app, TILE, async (c) => {
    return send(c, await findStored(cities, c.req.param('city'), TILES_PREFIX + c.req.param('name')), IMMUTABLE);
  });

  route(app, MEMBERS, async (c) => {
    return send(c, await findStored(cities, c.req.param('city'), MEMBERS_PREFIX + c.req.param('name')), REVALIDATE);
  });

  route(app, GROUND, async (c) => {
    return send(c, await findStored(cities, c.req.param('city'), GROUND_PREFIX + c.req.param('path')), REVALIDATE);
  });
}
