import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { OverloadedError } from '../../tiler/model/errors.ts';
import type { CitySource } from '../../tiler/model/source.ts';
import { guardReads } from './access/guard.ts';
import { type Access, checkAccess, isPrivate } from './access/options.ts';
import type { Basemap } from './api.ts';
import type { Cities } from './cities.ts';
import { answerOtherMethods } from './http/methods.ts';
import { type Answer, observeAnswers } from './http/observe.ts';
import { sendError } from './http/send.ts';
import { addBuildingRoutes } from './routes/buildings.ts';
import { addCityRoutes } from './routes/cities.ts';
import { addLiveRoutes, type Live } from './routes/live.ts';
import { addHealthRoute, addMetricsRoute } from './routes/operations.ts';
import { addSheetRoute } from './routes/series.ts';
import { addTileRoutes } from './routes/tiles.ts';
import { addViewerFiles, addViewerSettings, type ViewerFiles } from './routes/viewer.ts';

export type { Access, Basemap, ViewerFiles };

export interface AppOptions {
  cities: Cities | Record<string, CitySource>;
  /** Without it, the app serves only the API. */
  viewer?: ViewerFiles;
  basemap?: Basemap;
  /** Without it, everyone may read and nobody may write. */
  access?: Access;
  /** Without it, there are no events and no writes. */
  live?: Live;
  /** Gives the text of /metrics. Without it, there is no such route. */
  metrics?: () => string;
  onAnswer?: (answer: Answer) => void;
  /** Hears of each fault that is the server's own. The client learns only that there was one. */
  onError?: (error: Error) => void;
}

/**
 * The HTTP API, for any runtime that Hono supports.
 *
 * @example
 * const app = createApp({ cities: { delft: openCity('delft.db') } });
 * const response = await app.request('/cities/delft/tileset.json');
 */
export function createApp(options: AppOptions): Hono {
  const { cities: given, viewer, basemap, live, metrics, onAnswer, onError = console.error } = options;
  const access = checkAccess(options.access);
  const cities: Cities = given instanceof Map ? given : new Map(Object.entries(given));
  const app = new Hono();
  if (onAnswer) app.use(observeAnswers(onAnswer));

  // Handlers run in the order they are added, so these, which say nothing of any city, come before the guard.
  addHealthRoute(app);
  if (viewer) addViewerFiles(app, viewer, basemap);

  if (isPrivate(access)) app.use(guardReads(access));
  addCityRoutes(app, cities);
  addTileRoutes(app, cities);
  addSheetRoute(app, cities);
  addBuildingRoutes(app, cities);
  if (live) addLiveRoutes(app, cities, live, access);
  if (metrics) addMetricsRoute(app, metrics);
  if (viewer) addViewerSettings(app, { basemap, live: live && true });
  answerOtherMethods(app);

  app.notFound((c) => sendError(404, `There is nothing at ${JSON.stringify(c.req.path)}.`));
  app.onError((error) => {
    if (error instanceof HTTPException) return sendError(error.status, error.message);
    if (error instanceof OverloadedError) {
      return sendError(503, error.message, { 'Retry-After': String(error.retryAfterSeconds) });
    }
    onError(error);
    return sendError(500, 'The server failed to answer; its log says why.');
  });
  return app;
}
