import type {
  BuildingBody,
  CitiesBody,
  CityListing,
  ErrorBody,
  FacadesBody,
  FacadesView,
  SearchBody,
  SeriesBody,
  TableBody,
  TableRow,
  ViewerSettings,
} from '../src/server/api.ts';
import type { StyleBundle } from '../tiler/grammar/style.ts';
import { parseJson } from '../tiler/model/json.ts';
import type { CityManifest } from '../tiler/model/manifest.ts';
import { QUERY_LIMITS } from '../tiler/query/limits.ts';
import { authorization, currentToken, keepToken } from './token.ts';
import { askForToken } from './ui/token-form.ts';

/** Few enough that long ids still fit into an address. */
const IDS_A_REQUEST = 40;

/** The token is missing or wrong, or may not do what was asked. */
export class TokenError extends Error {}

/** The buildings that pass all of these tests; with none, the whole city. */
export interface BuildingQuery {
  ids?: string[];
  /** Filters as the API takes them, such as `height>=20`. */
  where?: string[];
  /** lon, lat, lon, lat, ... */
  polygon?: number[];
}

export interface TableOptions {
  fields?: string[];
  extras?: ('measures' | 'tiers')[];
  signal?: AbortSignal;
}

/** One city's routes. */
export interface CityClient {
  name: string;
  tilesetUrl: string;
  eventsUrl: string;
  manifest(): Promise<CityManifest>;
  building(id: string): Promise<BuildingBody>;
  search(text: string, signal?: AbortSignal): Promise<SearchBody>;
  series(id: string, name: string, signal?: AbortSignal): Promise<SeriesBody>;
  /** Yields the rows page by page. */
  table(query: BuildingQuery, options?: TableOptions): AsyncGenerator<TableRow[]>;
  /** `key` is a path below the city's address. */
  bytes(key: string, signal?: AbortSignal): Promise<Uint8Array>;
  facades(id: string): Promise<FacadesView>;
  /** False on a read-only server. */
  takesFacades(id: string): Promise<boolean>;
  putFacades(id: string, body: FacadesBody, writeToken: string): Promise<{ warnings: string[] }>;
  style(): Promise<StyleBundle | undefined>;
}

// Every address is relative to the page, so the app also works under a path behind a proxy.

/** Makes a page's first requests. If the server is private, it asks for tokens until one is taken. */
export async function signedIn<Result>(request: () => Promise<Result>): Promise<Result> {
  try {
    return await request();
  } catch (error) {
    if (!(error instanceof TokenError)) throw error;
    keepToken(await askForToken(Boolean(currentToken())));
    return signedIn(request);
  }
}

export async function getBlob(path: string): Promise<Blob> {
  return (await send(path)).blob();
}

export async function listCities(): Promise<CityListing[]> {
  return (await getJson<CitiesBody>('cities')).cities;
}

export function getSettings(): Promise<ViewerSettings> {
  return getJson('viewer/settings.json');
}

export function cityClient(name: string): CityClient {
  const base = `cities/${encodeURIComponent(name)}`;
  const token = currentToken();
  const facadesOf = (id: string): string => `${base}/buildings/${encodeURIComponent(id)}/facades`;
  return {
    name,
    tilesetUrl: `${base}/tileset.json`,
    // EventSource can set no header.
    eventsUrl: `${base}/events${token ? `?access_token=${encodeURIComponent(token)}` : ''}`,
    manifest: () => getJson(base),
    building: (id) => getJson(`${base}/buildings/${encodeURIComponent(id)}`),
    search: (q, signal) => getJson(`${base}/search?${new URLSearchParams({ q })}`, signal),
    series: (id, series, signal) =>
      getJson(`${base}/buildings/${encodeURIComponent(id)}/series/${encodeURIComponent(series)}`, signal),
    table: (query, options = {}) => readTable(`${base}/table`, query, options),
    bytes: async (key, signal) => new Uint8Array(await (await send(`${base}/${key}`, { signal })).arrayBuffer()),
    facades: (id) => getJson(facadesOf(id)),
    // A proxy may answer this itself, or refuse it; then only a PUT can tell.
    takesFacades: (id) =>
      send(facadesOf(id), { method: 'OPTIONS' }).then(
        ({ headers }) => headers.get('Allow')?.includes('PUT') ?? true,
        () => true,
      ),
    async putFacades(id, body, writeToken) {
      const headers = { ...authorization(writeToken), 'Content-Type': 'application/json' };
      return (await send(facadesOf(id), { method: 'PUT', headers, body: JSON.stringify(body) })).json();
    },
    async style() {
      const { style } = await getJson<CityManifest>(base);
      return style && getJson(`${base}/${style.key}`);
    },
  };
}

async function* readTable(path: string, query: BuildingQuery, options: TableOptions): AsyncGenerator<TableRow[]> {
  const { ids, where = [], polygon } = query;
  const { fields = [], extras = [], signal } = options;
  const each = (name: string, values: string[]): string[][] => values.map((value) => [name, value]);
  const shared = [...each('where', where), ...each('field', fields), ...each('with', extras)];
  if (polygon) shared.push(['polygon', polygon.join()]);
  const page = (more: string[][]): Promise<TableBody> =>
    getJson(`${path}?${new URLSearchParams([...shared, ...more])}`, signal);

  if (ids) {
    for (let at = 0; at < ids.length; at += IDS_A_REQUEST) {
      yield (await page(each('id', ids.slice(at, at + IDS_A_REQUEST)))).rows;
    }
    return;
  }
  shared.push(['limit', String(QUERY_LIMITS.tableRows)]);
  for (let cursor: string[] | undefined = []; cursor; ) {
    const { rows, next } = await page(each('cursor', cursor));
    yield rows;
    cursor = next ? [next] : undefined;
  }
}

async function getJson<Body>(path: string, signal?: AbortSignal): Promise<Body> {
  return parseJson(await (await send(path, { signal })).text()) as Body;
}

async function send(path: string, request: RequestInit = {}): Promise<Response> {
  const response = await fetch(path, { headers: authorization(), ...request }).catch(() => {
    request.signal?.throwIfAborted();
    throw new Error('The server cannot be reached.');
  });
  if (response.ok) return response;
  const isRefused = response.status === 401 || (response.status === 403 && request.method === 'PUT');
  if (isRefused) throw new TokenError('The server asks for a token; reload the page to enter one.');
  // A proxy may answer in a shape of its own.
  const body: Partial<ErrorBody> | undefined = await response.json().catch(() => undefined);
  throw new Error(body?.error?.message ?? `The server answered with status ${response.status}.`);
}
