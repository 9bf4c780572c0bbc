import type { Hono } from 'hono';
import type { Basemap, ViewerSettings } from '../api.ts';
import { basemapOrigins } from '../basemap.ts';
import { type Entity, JSON_TYPE, jsonEntity, storedEntity } from '../http/entity.ts';
import { IMMUTABLE, notFound, REVALIDATE, send } from '../http/send.ts';
import { type RouteSpec, route } from './route.ts';

/** The built viewer's files, by their path in its folder. Each is there as `NAME.gz`, and a large one as `NAME.br` too. */
export interface ViewerFiles {
  get(path: string): Promise<Uint8Array | undefined>;
}

const PAGE = {
  path: '/',
  name: 'getViewer',
  summary: "The viewer's page.",
  answers: { 200: 'text/html' },
} satisfies RouteSpec;

const EDITOR = {
  path: '/editor',
  name: 'getEditor',
  summary: 'The page that edits facades and styles.',
  answers: { 200: 'text/html' },
} satisfies RouteSpec;

// Every path below holds a hash of its content.
const ASSET = {
  path: '/assets/:path{.+}' as const,
  name: 'getViewerFile',
  summary: "One of the viewer's files.",
  answers: { 200: '*/*' },
} satisfies RouteSpec;

const SETTINGS = {
  path: '/viewer/settings.json',
  name: 'getViewerSettings',
  summary: "The viewer's settings.",
  answers: { 200: JSON_TYPE },
} satisfies RouteSpec;

export function addViewerFiles(app: Hono, files: ViewerFiles, basemap?: Basemap): void {
  const policy = contentSecurityPolicy(basemap ? basemapOrigins(basemap) : []);
  const pageHeaders = { ...REVALIDATE, 'Content-Security-Policy': policy };

  route(app, PAGE, async (c) => send(c, await findFile(files, 'index.html'), pageHeaders));
  route(app, EDITOR, async (c) => send(c, await findFile(files, 'editor.html'), pageHeaders));
  route(app, ASSET, async (c) => send(c, await findFile(files, `assets/${c.req.param('path')}`), IMMUTABLE));
}

export function addViewerSettings(app: Hono, { basemap, ...others }: ViewerSettings): void {
  const settings: ViewerSettings = { basemap: basemap && { url: basemap.url, credit: basemap.credit }, ...others };
  route(app, SETTINGS, async (c) => send(c, await jsonEntity(settings), REVALIDATE));
}

async function findFile(files: ViewerFiles, path: string): Promise<Entity> {
  const [gzipped, brotli] = await Promise.all([files.get(`${path}.gz`), files.get(`${path}.br`)]);
  if (!gzipped) throw notFound(`The viewer has no file ${JSON.stringify(path)}.`);
  return storedEntity(path, gzipped, brotli);
}

function contentSecurityPolicy(basemapOrigins: string[]): string {
  const imageSources = ["'self'", 'data:', 'blob:', ...basemapOrigins].join(' ');
  return [
    "default-src 'self'",
    // The prebuilt CesiumJS calls eval as it loads, adds a style element of its own, and fetches images as blobs.
    "script-src 'self' 'unsafe-eval'",
    "style-src 'self' 'unsafe-inline'",
    `img-src ${imageSources}`,
    `connect-src ${imageSources}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
  ].join('; ');
}
