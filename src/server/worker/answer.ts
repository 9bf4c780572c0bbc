import { AsyncLocalStorage } from 'node:async_hooks';
import { getPath } from 'hono/utils/url';
import { CityloomError } from '../../../tiler/model/errors.ts';
import type { CitySource } from '../../../tiler/model/source.ts';
import { PackReader } from '../../../tiler/pack/read.ts';
import { isPrivate } from '../access/options.ts';
import { createApp } from '../app.ts';
import { bucketStorage } from './bucket.ts';
import { meshTurns } from './derive.ts';
import { optionsOf } from './options.ts';
import type { Environment, ExecutionContext } from './platform.ts';
import { withEdgeCache } from './tile-cache.ts';
import { Visit } from './visit.ts';

export type Answer = (request: Request, context: ExecutionContext) => Promise<Response>;

/** The routes that make meshes of their own. Node makes many at once; a Worker has room for one. */
const MODEL_PATH = /\/(nearby\.glb|model\.glb|facades)$/;

const visits = new AsyncLocalStorage<Visit>();

/** The app lasts as long as the isolate, while its cities are those of the request that it is answering. */
class VisitedCities extends Map<string, CitySource> {
  override get(name: string): CitySource | undefined {
    return visits.getStore()?.city(name);
  }

  override [Symbol.iterator](): MapIterator<[string, CitySource]> {
    return new Map(visits.getStore()?.cities()).entries();
  }
}

/** Answers requests from the packs in a bucket. An answer whose pack is replaced under it is begun again, once. */
export function answerFrom(environment: Environment): Answer {
  const options = optionsOf(environment);
  const app = createApp({ ...options, cities: new VisitedCities(), onError: logError });
  const reader = new PackReader(bucketStorage(environment.CITIES));
  const isShared = !isPrivate(options.access);

  async function attempt(request: Request, visit: Visit): Promise<Response> {
    const response = await visits.run(visit, () => app.fetch(request));
    if (!visit.needsListing) return response;
    await visit.list(environment.CITIES, logError);
    return visits.run(visit, () => app.fetch(request));
  }

  return async (request, context) => {
    const { origin } = new URL(request.url);
    let turn: Promise<() => void> | undefined;
    // The turn is taken at the first read, which a request that is refused never makes.
    const inTurn = (source: CitySource): CitySource => ({
      async get(key) {
        turn ??= meshTurns.enter();
        await turn;
        return source.get(key);
      },
    });
    const wrap = (source: CitySource, name: string): CitySource => {
      if (MODEL_PATH.test(getPath(request))) return inTurn(source);
      return isShared ? withEdgeCache(source, name, origin, context) : source;
    };

    try {
      const visit = new Visit(reader, wrap);
      const response = await attempt(request, visit);
      return visit.outdated ? await attempt(request, new Visit(reader, wrap)) : response;
    } finally {
      const leave = await turn?.catch(() => undefined);
      leave?.();
    }
  };
}

export function logError(error: unknown): void {
  console.error(error instanceof CityloomError ? error.message : error);
}
