import type { Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { STYLES_PREFIX } from '../../../tiler/detail/recipe.ts';
import type { Building } from '../../../tiler/model/building.ts';
import { type CitySource, PICTURES_PREFIX, readManifest } from '../../../tiler/model/source.ts';
import { NoWallsError, wallsOf } from '../../../tiler/query/walls.ts';
import type { FacadesView } from '../api.ts';
import { type Cities, findStored } from '../cities.ts';
import { JSON_TYPE } from '../http/entity.ts';
import { IMMUTABLE, send } from '../http/send.ts';
import { facadesViewSchema } from '../schemas.ts';
import { QUERY_ERRORS } from './answers.ts';
import { describeRoute, type RouteSpec, route } from './route.ts';

const SUFFIX = '/facades';
export const FACADES_PATH = `/cities/:city/buildings/:id{[^]+}${SUFFIX}`;

const FACADES = {
  path: FACADES_PATH,
  name: 'getFacades',
  summary: "A building's walls, each with its facade if it has one.",
  answers: { 200: facadesViewSchema },
  errors: { ...QUERY_ERRORS, 422: 'The building cannot take a facade.' },
} satisfies RouteSpec;

const PICTURE = {
  path: '/cities/:city/pictures/:name' as const,
  name: 'getPicture',
  summary: "A facade's texture or photo. It never changes.",
  answers: { 200: 'image/jpeg' },
} satisfies RouteSpec;

const STYLE = {
  path: '/cities/:city/styles/:name' as const,
  name: 'getStyle',
  summary: "The city's style with all its files. It never changes.",
  answers: { 200: JSON_TYPE },
} satisfies RouteSpec;

/** The building's own route answers for its facades, as its pattern takes slashes. */
export function addFacadeRoutes(app: Hono, cities: Cities): void {
  describeRoute(app, FACADES);
  for (const [spec, prefix] of [[PICTURE, PICTURES_PREFIX] as const, [STYLE, STYLES_PREFIX] as const]) {
    route(app, spec as typeof PICTURE, async (c) =>
      send(c, await findStored(cities, c.req.param('city'), prefix + c.req.param('name')), IMMUTABLE),
    );
  }
}

/** The building whose facades a request is about, if it is. An id that ends in the suffix has its slash escaped. */
export function ownerOfFacades(c: Context, rest: string): string | undefined {
  return c.req.path.endsWith(SUFFIX) && rest.endsWith(SUFFIX) ? rest.slice(0, -SUFFIX.length) : undefined;
}

export async function facadesView(name: string, city: CitySource, building: Building): Promise<FacadesView> {
  const { all } = await wallsOf(city, building).catch((error) => {
    throw error instanceof NoWallsError ? new HTTPException(422, { message: error.message }) : error;
  });
  const { style } = await readManifest(city);
  // Relative to the API's root, so that they hold under any prefix.
  const root = `cities/${encodeURIComponent(name)}/`;
  const urlOf = (picture?: string): string | undefined => picture && root + PICTURES_PREFIX + picture;
  const walls = all.map(({ attached, ...wall }) => ({
    ...wall,
    facade: attached && { ...attached.facade, texture: urlOf(attached.facade.texture) },
    photo: urlOf(attached?.photo),
  }));
  return { walls, building, style: style && root + style.key };
}
