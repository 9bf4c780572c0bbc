import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { Hono } from 'hono';
import { describe, expect, it } from 'vitest';
import { createAppWithViewer } from '../../../src/server/node.ts';
import { CityloomError } from '../../../tiler/model/errors.ts';

const app = createAppWithViewer({ cities: {} });

async function assetPaths() {
  const page = await (await app.request('/')).text();
  return [...page.matchAll(/"(assets\/[^"]+)"/g)].map(([, path]) => `/${path}`);
}

async function cesiumFolder() {
  const script = (await assetPaths()).find((path) => path.endsWith('.js'));
  return `/assets/${(await (await app.request(script)).text()).match(/cesium-[\da-f]{8}/)}`;
}

async function hostsAllowed(basemap?) {
  const response = await createAppWithViewer({ cities: {}, basemap }).request('/');
  const policy = response.headers.get('content-security-policy');
  expect(policy).toContain("default-src 'self';");
  const sources = policy.split('; ').flatMap((directive) => directive.split(' ').slice(1));
  return [...new Set(sources.filter((source) => !/^('.*'|data:|blob:)$/.test(source)))];
}

describe("the viewer's files", () => {
  it('are a page that is revalidated and assets that are cached for good', async () => {
    const page = await app.request('/');
    expect(page.headers.get('content-type')).toBe('text/html; charset=utf-8');
    expect(page.headers.get('cache-control')).toBe('no-cache');
    const assets = await Promise.all((await assetPaths()).map((path) => app.request(path)));
    expect(assets.map(({ headers }) => headers.get('content-type')).sort()).toEqual([
      'text/css; charset=utf-8',
      'text/javascript; charset=utf-8',
    ]);
    for (const { headers } of assets) expect(headers.get('cache-control')).toContain('immutable');
  });

  it('come in brotli, gzip and identity', async () => {
    const path = `${await cesiumFolder()}/ThirdParty/draco_decoder.wasm`;
    const fetchIn = async (header) =>
      Buffer.from(await (await app.request(path, { headers: { 'Accept-Encoding': header } })).arrayBuffer());
    const plain = await fetchIn('identity');
    expect(WebAssembly.validate(plain)).toBe(true);
    expect(brotliDecompressSync(await fetchIn('gzip, br')).equals(plain)).toBe(true);
    expect(gunzipSync(await fetchIn('gzip, br;q=0.9')).equals(plain)).toBe(true);
  });

  it("include CesiumJS's licence", async () => {
    expect(await (await app.request(`${await cesiumFolder()}/LICENSE.md`)).text()).toContain('Apache License');
  });

  it.each(['..%2Findex.html', '..%5Cindex.html', '%2F..%2F..%2Fpackage.json', '%00', 'nothing.js'])(
    'do not include /assets/%s',
    async (path) => expect((await app.request(`/assets/${path}`)).status).toBe(404),
  );

  it("are served under a path of a user's own app", async () => {
    const host = new Hono().mount('/maps', app.fetch);
    const [asset] = await assetPaths();
    for (const path of ['/', '/cities', asset]) expect((await host.request(`/maps${path}`)).status).toBe(200);
  });
});

describe('the content security policy', () => {
  it('names no host without a basemap', async () => {
    expect(await hostsAllowed()).toEqual([]);
  });

  it.each([
    ['http://localhost:9000/{z}/{x}/{-y}.png?key=1', ['http://localhost:9000']],
    [
      'https://{s}.example.org/{z}/{x}/{y}',
      ['https://a.example.org', 'https://b.example.org', 'https://c.example.org'],
    ],
  ])('names only the hosts of %s', async (url, hosts) => {
    expect(await hostsAllowed({ url })).toEqual(hosts);
  });

  it.each([
    ['https://example.org/{z}/{x}.png', 'has no {y}'],
    ['https://example.org/{z}/{x}/{y}{r}.png', 'holds {r}'],
    ['example.org/{z}/{x}/{y}', 'not an http or https address'],
    ['file:///{z}/{x}/{y}', 'not an http or https address'],
    ['https://me:secret@example.org/{z}/{x}/{y}', 'user name or password'],
    ['https://example.org;img-src/{z}/{x}/{y}', 'needs a host name'],
    ['https://*/{z}/{x}/{y}', 'needs a host name'],
  ])('is not made from %s', (url, problem) => {
    const create = () => createAppWithViewer({ cities: {}, basemap: { url } });
    expect(create).toThrow(CityloomError);
    expect(create).toThrow(problem);
  });
});
