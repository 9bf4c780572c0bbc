// One suite for both runtimes: the same small cities, served by Node from their files and by workerd from their packs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../../../src/server/node.ts';
import { build } from '../../../tiler/build/build.ts';
import { openCity } from '../../../tiler/build/open-city.ts';
import { membersOf } from '../../../tiler/content/members.ts';
import { parseDerivedKey } from '../../../tiler/detail/recipe.ts';
import { COMPRESSIONS } from '../../../tiler/model/manifest.ts';
import { publishCity } from '../../../tiler/pack/publish.ts';
import { gridTown, squareFeature, walkTiles, writeGeoJson } from '../../support/cities.ts';
import { suiteFolder } from '../../support/folders.ts';
import { validationFaults } from '../../support/glb.ts';
import { ask, startWorker } from '../../support/workerd.ts';

const ID = 'way/{1} Łódź';
const TOWN = [...gridTown(3), squareFeature(ID, 9.9995, 1, { name: 'Rådhus Café', height: 21 })];
const [TOKEN, ORIGIN] = ['a-token-for-this-test', 'https://maps.example.org'];
const CITY = '/cities/meshopt';
const BUILDING = `${CITY}/buildings/${encodeURIComponent(ID)}`;
const HERE = 'lon=9.99955&lat=1.00005';

const folder = suiteFolder();
/** Every tile of every city by its path, as the library reads or derives it. */
const tiles = new Map<string, Uint8Array>();
const groundKeys: string[] = [];

beforeAll(async () => {
  const inputs = [writeGeoJson(folder, TOWN)];
  for (const compression of COMPRESSIONS) {
    const { output } = await build({
      inputs,
      output: join(folder, `${compression}.db`),
      style: 'rowhouse',
      compression,
    });
    const city = openCity(output);
    await publishCity(city, join(folder, `${compression}.pack`));
    for (const { key, glb } of (await walkTiles(city)).tiles) if (key) tiles.set(`/cities/${compression}/${key}`, glb);
    if (compression === 'meshopt') groundKeys.push(...[...city.keys()].filter((key) => key.startsWith('ground/')));
    city.close();
  }
});

const RUNTIMES = {
  Node: (access?) =>
    serve({ files: COMPRESSIONS.toSorted().map((name) => join(folder, `${name}.db`)), port: 0, access }),
  async workerd(access?) {
    const worker = await startWorker();
    for (const name of COMPRESSIONS) await worker.put(`${name}.pack`, readFileSync(join(folder, `${name}.pack`)));
    await worker.restart({ CITYLOOM_READ_TOKENS: access?.readTokens.join(), CITYLOOM_ORIGINS: access?.origins.join() });
    return worker;
  },
};

describe.each(Object.entries(RUNTIMES))('on %s', (_, start) => {
  let url: string;
  beforeAll(async () => {
    const server = await start();
    url = server.url;
    return () => server.close();
  });
  const json = async (path: string) => JSON.parse((await ask(url + path)).body.toString());
  const ids = async (path: string) => (await json(path)).buildings.map(({ id }) => id);

  it('tells its health, its cities and its routes', async () => {
    expect(await json('/health')).toEqual({ status: 'ok' });
    expect((await json('/cities')).cities).toMatchObject(
      COMPRESSIONS.toSorted().map((name) => ({ name, buildings: 10 })),
    );
    expect(await json(CITY)).toMatchObject({ buildings: 10, style: { name: 'rowhouse' } });
    expect((await json(`${CITY}/tileset.json`)).asset.version).toBe('1.1');
    expect((await json('/openapi.json')).paths).toHaveProperty(['/cities/{city}/nearby', 'get']);
  });

  it.each(COMPRESSIONS)('gives the bytes of every stored and derived tile, asked for at once (%s)', async (name) => {
    const own = [...tiles].filter(([path]) => path.startsWith(`/cities/${name}/`));
    expect(own.filter(([path]) => parseDerivedKey(path.replace(/^.*?(?=tiles\/)/, ''))).length).toBeGreaterThan(1);
    // The second round comes from a cache.
    for (let round = 0; round < 2; round++) {
      const answers = await Promise.all(own.map(([path]) => ask(url + path, { 'Accept-Encoding': 'gzip' })));
      for (const [i, { headers, body }] of answers.entries()) {
        expect(headers).toMatchObject({
          'content-encoding': 'gzip',
          'content-type': 'model/gltf-binary',
          'cache-control': 'public, max-age=31536000, immutable',
        });
        expect([own[i][0], gunzipSync(body).equals(own[i][1])]).toEqual([own[i][0], true]);
      }
    }
  });

  it.each([undefined, 'identity', 'gzip;q=0'])('unzips a tile for Accept-Encoding: %s', async (accepted) => {
    const [[path, glb]] = tiles;
    const { headers, body } = await ask(url + path, accepted && { 'Accept-Encoding': accepted });
    expect([headers['content-encoding'], headers.vary, body.equals(glb)]).toEqual([undefined, 'Accept-Encoding', true]);
  });

  it('answers HEAD, a validator and a preflight without a body', async () => {
    const [path, gzip] = [`${url}${CITY}/tileset.json`, { 'Accept-Encoding': 'gzip' }];
    const { etag } = (await ask(path, gzip)).headers;
    const answers = [
      await ask(path, gzip, 'HEAD'),
      await ask(path, { ...gzip, 'If-None-Match': etag }),
      await ask(path, { Origin: ORIGIN }, 'OPTIONS'),
    ];
    expect(answers.map(({ status, body }) => [status, body.length])).toEqual([200, 304, 204].map((code) => [code, 0]));
    expect(answers[0].headers).toMatchObject({ etag, 'access-control-allow-origin': '*' });
  });

  it('serves the ground', async () => {
    expect(groundKeys).not.toEqual([]);
    for (const key of groundKeys) expect((await ask(`${url}${CITY}/${key}`)).status).toBe(200);
  });

  it('serves the members of blocks', async () => {
    const root = (await json(`${CITY}/tileset.json`)).root.content.uri.slice('tiles/'.length);
    const members = await membersOf(async (key) => (await ask(`${url}${CITY}/${key}`)).body, root);
    expect(new Set(members.flat())).toEqual(new Set(TOWN.map(({ id }) => id)));
  });

  it('filters by the measured height, and lists it', async () => {
    const { rows } = await json(`${CITY}/table?where=cityloom_height>20&field=cityloom_height`);
    expect(rows).toMatchObject([{ id: ID, values: [21] }]);
    expect(await ids(`${CITY}/buildings?where=cityloom_height=21`)).toEqual([ID]);
    expect(await ids(`${CITY}/nearby?${HERE}&radius=200&where=cityloom_height>20`)).toEqual([ID]);
  });

  it('finds buildings by id, distance, box and name', async () => {
    expect(await json(BUILDING)).toMatchObject({ id: ID, attributes: { height: 21 } });
    expect(await ids(`${CITY}/nearby?${HERE}&radius=200&limit=2`)).toEqual([ID, 'house-0']);
    expect(await ids(`${CITY}/buildings?bbox=9,0,11,2&where=height>20`)).toEqual([ID]);
    expect(await ids(`${CITY}/search?q=CAFE`)).toEqual([ID]);
  });

  it('makes valid GLBs, several at once', async () => {
    const paths = [`${BUILDING}/model.glb`, `${CITY}/nearby.glb?${HERE}&radius=60&budget=200000`];
    for (const { status, body } of await Promise.all(paths.map((path) => ask(url + path)))) {
      expect([status, await validationFaults(new Uint8Array(body))]).toEqual([200, []]);
    }
  });

  it('serves the viewer, and CesiumJS in Brotli, compressed once', async () => {
    const page = await ask(`${url}/`);
    expect(page.headers['content-security-policy']).toContain("default-src 'self'");
    const script = await ask(`${url}/${page.body.toString().match(/assets\/main-\w+\.js/)[0]}`);
    const cesium = `${url}/assets/${script.body.toString().match(/cesium-\w+\/index\.js/)[0]}`;
    const { headers, body } = await ask(cesium, { 'Accept-Encoding': 'br, gzip' });
    expect([headers['content-encoding'], brotliDecompressSync(body).includes('Cesium3DTileset')]).toEqual(['br', true]);
    expect((await ask(`${url}/viewer/settings.json`)).status).toBe(200);
    const editor = await ask(`${url}/editor`);
    expect(editor.headers['content-security-policy']).toBe(page.headers['content-security-policy']);
    expect(editor.body.toString()).toMatch(/assets\/editor-\w+\.js/);
  });

  it.each([
    ['GET', '/cities/nowhere/tileset.json', 404],
    ['GET', `/cities/nowhere/nearby?${HERE}`, 404],
    ['GET', `${CITY}/tiles/${'0'.repeat(20)}-openings.glb`, 404],
    ['GET', `${CITY}/buildings/none`, 404],
    ['GET', '/assets/none.js', 404],
    ['GET', '/index.html.gz', 404],
    ['GET', `${CITY}/nearby?lon=200&lat=0`, 400],
    ['POST', `${CITY}/tileset.json`, 405],
  ])('answers %s %s with %i in the shape of every error', async (method, path, status) => {
    const { body, ...answer } = await ask(url + path, {}, method);
    expect(answer).toMatchObject({ status, headers: { 'cache-control': 'no-store' } });
    expect(JSON.parse(body.toString())).toEqual({ error: { status, message: expect.any(String) } });
  });

  it('keeps a private city from those without a token, from other origins and from shared caches', async (test) => {
    const server = await start({ readTokens: [TOKEN], origins: [ORIGIN] });
    test.onTestFinished(() => server.close());
    const bearer = { Authorization: `Bearer ${TOKEN}` };
    const [tile] = tiles.keys();
    for (const path of ['/cities', tile, BUILDING, `${BUILDING}/model.glb`, `${CITY}/search?q=cafe`]) {
      const allowed = await ask(server.url + path, { ...bearer, Origin: ORIGIN });
      expect(allowed).toMatchObject({ status: 200, headers: { 'access-control-allow-origin': ORIGIN } });
      expect(allowed.headers['cache-control']).toMatch(/^private/);
      expect((await ask(server.url + path)).status).toBe(401);
      expect((await ask(server.url + path, { ...bearer, Origin: 'https://other.example.org' })).status).toBe(403);
    }
    expect((await ask(`${server.url}${tile}?access_token=${TOKEN}`)).status).toBe(200);
  });
});
