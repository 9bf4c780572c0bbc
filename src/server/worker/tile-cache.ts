import { type CitySource, SHEETS_PREFIX, TILES_PREFIX } from '../../../tiler/model/source.ts';
import { IMMUTABLE } from '../http/send.ts';
import { type ExecutionContext, edgeCache } from './platform.ts';

/**
 * Puts the Cache API in front of a city's tiles and sheets, which never change. It holds their gzipped bytes as opaque bodies,
 * under addresses that no route has: with a `Content-Encoding`, the runtime would compress them again.
 */
export function withEdgeCache(source: CitySource, name: string, origin: string, context: ExecutionContext): CitySource {
  return {
    async get(key) {
      if (!key.startsWith(TILES_PREFIX) && !key.startsWith(SHEETS_PREFIX)) return source.get(key);
      const url = `${origin}/cached/${encodeURIComponent(`${name}/${key}`)}`;
      // A cache that fails costs only time.
      const cached = await readCached(url).catch(console.warn);
      if (cached) return cached;
      const tile = await source.get(key);
      if (!tile) return undefined;
      const headers = { ...IMMUTABLE, 'Content-Type': 'application/octet-stream' };
      const response = new Response(tile as Uint8Array<ArrayBuffer>, { headers });
      context.waitUntil(edgeCache().put(url, response).catch(console.warn));
      return tile;
    },
  };
}

async function readCached(url: string): Promise<Uint8Array | undefined> {
  const response = await edgeCache().match(url);
  return response && new Uint8Array(await response.arrayBuffer());
}
