import type { Hono } from 'hono';
import { z } from 'zod';
import { boundsOfParts } from '../../../tiler/model/bounds.ts';
import type { Building } from '../../../tiler/model/building.ts';
import { readBuilding } from '../../../tiler/model/source.ts';
import { QUERY_LIMITS } from '../../../tiler/query/limits.ts';
import { listBuildings } from '../../../tiler/query/list.ts';
import { buildingModel } from '../../../tiler/query/models.ts';
import type { Page, Ranked } from '../../../tiler/query/walk.ts';
import type { BuildingBody, ListBody } from '../api.ts';
import { type Cities, findCity } from '../cities.ts';
import { notFound } from '../http/send.ts';
import { buildingSchema, listSchema } from '../schemas.ts';
import { GLB_TYPE, locatedBuilding, MODEL_ERRORS, QUERY_ERRORS, sendJson, sendModel } from './answers.ts';
import { addFacadeRoutes, facadesView, ownerOfFacades } from './facades.ts';
import { addNearbyRoutes } from './nearby.ts';
import { bbox, budget, cursor, formatCursor, limitOf, where } from './parameters.ts';
import { describeRoute, parseQuery, type RouteSpec, route } from './route.ts';
import { addSearchRoute } from './search.ts';
import { answerSeries, BUILDING_SERIES } from './series.ts';
import { addTableRoute } from './table.ts';

const MODEL_SUFFIX = '/model.glb';

const LIST = {
  path: '/cities/:city/buildings' as const,
  name: 'listBuildings',
  summary: 'The buildings whose bounds meet a box.',
  query: z.object({ bbox, where, limit: limitOf(100, QUERY_LIMITS.page), cursor }),
  answers: { 200: listSchema },
  errors: QUERY_ERRORS,
} satisfies RouteSpec;

const BUILDING = {
  // An id may hold any character, so the pattern takes slashes and line breaks too.
  path: '/cities/:city/buildings/:id{[^]+}' as const,
  name: 'getBuilding',
  summary: 'One building.',
  answers: { 200: buildingSchema },
} satisfies RouteSpec;

const MODEL = {
  path: BUILDING.path + MODEL_SUFFIX,
  name: 'getBuildingModel',
  summary: 'One building as a plain GLB: metres, Y up, the origin on the ground under it.',
  query: z.object({ budget }),
  answers: { 200: GLB_TYPE },
  errors: MODEL_ERRORS,
} satisfies RouteSpec;

/** Every way to a city's buildings: by id, by box, by distance and by name. */
export function addBuildingRoutes(app: Hono, cities: Cities): void {
  async function findBuilding(city: string, id: string): Promise<Building> {
    const building = await readBuilding(findCity(cities, city), id);
    if (!building) throw notFound(`The city ${JSON.stringify(city)} has no building ${JSON.stringify(id)}.`);
    return building;
  }

  route(app, LIST, (c, { bbox: box, where: filters, limit, cursor: after }) => {
    const city = findCity(cities, c.req.param('city'));
    return sendJson(c, listBuildings(city, { box, filters, limit, after }).then(listBody));
  });

  route(app, BUILDING, async (c) => {
    const { city, id } = c.req.param();
    const series = answerSeries(c, cities, city, id);
    if (series) return series;
    const owner = ownerOfFacades(c, id);
    if (owner !== undefined)
      return sendJson(c, facadesView(city, findCity(cities, city), await findBuilding(city, owner)));
    // The path keeps its escaped slashes, so an id that itself ends in the suffix is told apart by them.
    const isModel = c.req.path.endsWith(MODEL_SUFFIX) && id.endsWith(MODEL_SUFFIX);
    if (!isModel) return sendJson(c, findBuilding(city, id).then(buildingBody));
    const { budget: bytes } = parseQuery(c, MODEL.query);
    const building = await findBuilding(city, id.slice(0, -MODEL_SUFFIX.length));
    return sendModel(c, () => buildingModel(findCity(cities, city), building, bytes));
  });
  describeRoute(app, MODEL);
  describeRoute(app, BUILDING_SERIES);

  addFacadeRoutes(app, cities);
  addNearbyRoutes(app, cities);
  addSearchRoute(app, cities);
  addTableRoute(app, cities);
}

function buildingBody({ id, attributes, parts }: Building): BuildingBody {
  return { id, attributes, bounds: boundsOfParts(parts) };
}

function listBody({ items, next }: Page<Ranked>): ListBody {
  return { buildings: items.map(({ sketch }) => locatedBuilding(sketch)), next: next && formatCursor(next) };
}
