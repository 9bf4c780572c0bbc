import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createApp } from '../../../src/server/app.ts';
import { listSchema, nearbySchema, searchSchema } from '../../../src/server/schemas.ts';
import { build } from '../../../tiler/build/build.ts';
import { openCity } from '../../../tiler/build/open-city.ts';
import { squareFeature, writeGeoJson } from '../../support/cities.ts';
import { suiteFolder } from '../../support/folders.ts';
import { jsonOfGlb } from '../../support/glb.ts';
import { memoryCity } from './memory-city.ts';

const folder = suiteFolder();
const HERE = 'lon=10.00005&lat=0.00005';
let city: ReturnType<typeof openCity>;
let app: ReturnType<typeof createApp>;

beforeAll(async () => {
  const features = [
    squareFeature('here', 10, 0, { height: 5, name: 'Café', 'addr:street': 'Kai', 'addr:housenumber': '3' }),
    squareFeature('way/{é}', 10.0003, 0, { height: 20 }),
    squareFeature('here/model.glb', 10, -0.0005, { height: 30 }),
  ];
  city = openCity((await build({ inputs: [writeGeoJson(folder, features)], output: join(folder, 'c.db') })).output);
  app = createApp({ cities: { c: city, old: memoryCity() }, viewer: { get: async () => undefined } });
});
afterAll(() => city.close());

const get = (path, headers = {}) => app.request(`/cities/c/${path}`, { headers });
const json = async (path) => (await get(path)).json();
const ids = async (path) => (await json(path)).buildings.map(({ id }) => id);
const nodes = async (path) =>
  jsonOfGlb(new Uint8Array(await (await get(path)).arrayBuffer())).nodes.map(({ name }) => name);

describe('queries', () => {
  it('give distance, bearing and height, nearest first', async () => {
    expect(nearbySchema.parse(await json(`nearby?${HERE}`)).buildings).toMatchObject([
      { id: 'here', distance: 0, height: 5, attributes: { name: 'Café' } },
      { id: 'way/{é}', distance: expect.closeTo(2.5 * 11.132, 2), bearing: 90, height: 20 },
      { id: 'here/model.glb', distance: expect.closeTo(4.5 * 11.0574, 2), bearing: 180 },
    ]);
  });

  it.each([
    [`nearby?${HERE}&radius=30`, ['here', 'way/{é}']],
    [`nearby?${HERE}&heading=-170`, ['here', 'here/model.glb']],
    [`nearby?${HERE}&heading=135&fov=10`, ['here']],
    [`nearby?${HERE}&where=height>5&where=height<30`, ['way/{é}']],
    ['buildings?bbox=10.0002,-1,-170,1', ['way/{é}']],
    ['buildings?where=name~cafe', ['here']],
  ])('narrow %s', async (path, expected) => {
    expect(await ids(path)).toEqual(expected);
  });

  it.each([`nearby?${HERE}&`, 'buildings?'])('page through %s', async (path) => {
    const first = listSchema.parse(await json(`${path}limit=2`));
    const second = listSchema.parse(await json(`${path}limit=2&cursor=${first.next}`));
    expect([...first.buildings, ...second.buildings].map(({ id }) => id)).toEqual(await ids(path));
    expect(second.next).toBeUndefined();
  });

  it('say what a search has found', async () => {
    expect(searchSchema.parse(await json('search?q=CAFE+kai')).buildings).toMatchObject([
      { id: 'here', name: 'Café', address: '3 Kai', matched: 'name', lon: 10.00005, height: 5 },
    ]);
  });

  it('tell a model from an id that ends like one', async () => {
    expect(await nodes('buildings/here/model.glb')).toEqual(['here']);
    expect(await nodes('buildings/way/{é}/model.glb')).toEqual(['way/{é}']);
    expect((await json('buildings/here%2Fmodel.glb')).id).toBe('here/model.glb');
    expect(await nodes('buildings/here%2Fmodel.glb/model.glb')).toEqual(['here/model.glb']);
  });

  it('send a model zipped, and only once', async () => {
    const response = await get(`nearby.glb?${HERE}`, { 'Accept-Encoding': 'gzip' });
    expect(response.headers.get('content-type')).toBe('model/gltf-binary');
    expect(jsonOfGlb(gunzipSync(await response.arrayBuffer())).nodes).toHaveLength(3);
    const again = await get(`nearby.glb?${HERE}`, {
      'Accept-Encoding': 'gzip',
      'If-None-Match': response.headers.get('etag'),
    });
    expect(again.status).toBe(304);
  });

  it.each([
    ['nearby?lat=0', 'lon'],
    ['nearby?lon=&lat=0', 'lon'],
    ['nearby?lon=0x10&lat=0', 'lon'],
    ['nearby?lon=1&lon=2&lat=0', 'lon'],
    ['nearby?lon=0&lat=91', 'lat'],
    [`nearby?${HERE}&radius=5001`, 'radius'],
    [`nearby?${HERE}&radius=1e999`, 'radius'],
    [`nearby?${HERE}&limit=1.5`, 'limit'],
    [`nearby?${HERE}&fov=30`, 'fov'],
    [`nearby?${HERE}&cursor=abc`, 'cursor'],
    [`nearby.glb?${HERE}&radius=2001`, 'radius'],
    ['buildings/here/model.glb?budget=10', 'budget'],
    ['buildings?bbox=1,2,3', 'bbox'],
    ['buildings?bbox=1,4,3,2', 'bbox'],
    ['buildings?limit=1001', 'limit'],
    ['buildings?where==1', 'where'],
    [`buildings?${'where=a&'.repeat(9)}`, 'where'],
    ['search', 'q'],
    ['search?q=+', 'q'],
    [`search?q=${'a'.repeat(257)}`, 'q'],
  ])('refuse %s', async (path, name) => {
    const message = expect.stringMatching(`^The parameter "${name}" (must|may|needs) `);
    expect(await json(path)).toEqual({ error: { status: 400, message } });
  });

  it('say what is missing', async () => {
    expect((await get('buildings/nowhere/model.glb')).status).toBe(404);
    expect((await app.request(`/cities/other/nearby?${HERE}`)).status).toBe(404);
    expect((await app.request(`/cities/old/nearby?${HERE}`)).status).toBe(409);
  });
});

describe('/openapi.json', () => {
  it('describes every route', async () => {
    const { paths } = await (await app.request('/openapi.json')).json();
    const routes = app.routes.filter(({ method }) => method === 'GET');
    const expected = routes.map(({ path }) => path.replace(/\{.*\}/, '').replace(/:(\w+)/g, '{$1}'));
    expect(Object.keys(paths).sort()).toEqual(
      [
        ...expected,
        ...['facades', 'model.glb', 'series/{name}'].map((end) => `/cities/{city}/buildings/{id}/${end}`),
      ].sort(),
    );
  });

  it('states the limits that are enforced', async () => {
    const { paths } = await (await app.request('/openapi.json')).json();
    const { parameters, responses } = paths['/cities/{city}/nearby'].get;
    expect(Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter]))).toMatchObject({
      city: { in: 'path', required: true },
      lon: { required: true, schema: { type: 'number', minimum: -180, maximum: 180 } },
      radius: { required: false, schema: { maximum: 5000, default: 200 } },
      limit: { schema: { type: 'integer', maximum: 1000 } },
      where: { schema: { type: 'array', maxItems: 8, items: { type: 'string' } } },
      cursor: { required: false, schema: { type: 'string' } },
    });
    expect(responses[200].content['application/json'].schema.required).toEqual(['buildings']);
  });
});
