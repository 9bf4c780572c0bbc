// What only the Worker does. ../runtimes.test.ts has what it shares with Node.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { publishCity } from '../../../../tiler/pack/publish.ts';
import { changeFacades } from '../../../../tiler/update/facades.ts';
import { buildTown, gridTown, walkTiles } from '../../../support/cities.ts';
import { jsonOfGlb } from '../../../support/glb.ts';
import { packFixture, packOf } from '../../../support/packs.ts';
import { ask, startWorker } from '../../../support/workerd.ts';

const TOKEN = 'a-token-for-this-test';

let worker: Awaited<ReturnType<typeof startWorker>>;
beforeAll(async () => {
  worker = await startWorker();
  return worker.close;
});
beforeEach(() => worker.restart());

const zipped = (entries) => packOf(Object.entries(entries).map(([key, text]) => [key, gzipSync(text)]));

/** An answer's status or text, and the reads that it took. */
async function counted(path: string, headers = {}) {
  const { status, body } = await ask(worker.url + path, headers);
  return [status === 200 ? body.toString() : status, await worker.reads()];
}

async function put(name: string, bytes: Uint8Array) {
  await worker.put(name, bytes);
  await worker.reads();
}

describe('reads of R2', () => {
  it('are three for a cold tile, one with a warm index, and none from the Cache API', async () => {
    const tiles = Array.from({ length: 300 }, (_, i) => [`tiles/${i}.glb`, gzipSync(`tile ${i}`)]);
    const buildings = Array.from({ length: 20_000 }, (_, i) => [`buildings/${i}`, '{}']);
    await put('large.pack', await packOf([...tiles, ...buildings]));
    expect(await counted('/cities/large/tiles/7.glb')).toEqual(['tile 7', 3]);
    expect(await counted('/cities/large/tiles/8.glb')).toEqual(['tile 8', 1]);
    await worker.restart();
    await expect.poll(() => counted('/cities/large/tiles/7.glb?any')).toEqual(['tile 7', 0]);
  });

  it.each([
    ['tokens', { CITYLOOM_READ_TOKENS: TOKEN }],
    ['origins', { CITYLOOM_ORIGINS: 'https://maps.example.org' }],
  ])('never go through the Cache API for a city that is private by %s', async (name, variables) => {
    await put(`${name}.pack`, await zipped({ 'tiles/a.glb': 'a', 'tiles/b.glb': 'b' }));
    const tile = (letter) => counted(`/cities/${name}/tiles/${letter}.glb`, { Authorization: `Bearer ${TOKEN}` });
    await expect.poll(() => tile('a')).toEqual(['a', 0]);
    await worker.restart(variables);
    expect([await tile('a'), await tile('b'), await tile('b')].map(([, reads]) => reads)).toEqual([3, 1, 1]);
    await worker.restart();
    expect(await tile('b')).toEqual(['b', 3]);
  });

  it('are none for a request that is refused', async () => {
    await worker.restart({ CITYLOOM_READ_TOKENS: TOKEN });
    for (const path of ['/cities', '/cities/large/tiles/7.glb']) expect(await counted(path)).toEqual([401, 0]);
  });
});

describe('a pack that is replaced', () => {
  const version = (text: string) => zipped({ padding: text, 'tileset.json': text, [`tiles/${text[0]}.glb`]: text[0] });
  const LONG = Array.from({ length: 500 }, (_, i) => i).join();

  it('is noticed by the next request, even one for a key that the old index lacks', async () => {
    await put('town.pack', await version('old'));
    expect(await counted('/cities/town/tileset.json')).toEqual(['old', 3]);
    await put('town.pack', await version('new'));
    expect(await counted('/cities/town/tiles/n.glb')).toEqual(['n', 4]);
    await worker.remove('town.pack');
    expect(await counted('/cities/town/tileset.json')).toEqual([404, 2]);
  });

  it.each([2, 3])('by a shorter one just before read %i is answered from the new one alone', async (read) => {
    await put('town.pack', await version(LONG));
    await worker.swapAt(read, await version('new'));
    expect((await counted('/cities/town/tileset.json'))[0]).toBe('new');
  });

  it('twice within one answer gives 503', async () => {
    await put('town.pack', await version('old'));
    await worker.swapAt(2, await version('new'));
    await worker.swapAt(4, await version('third'));
    const { status, headers } = await ask(`${worker.url}/cities/town/tileset.json`);
    expect([status, headers['retry-after']]).toEqual([503, '1']);
    await worker.remove('town.pack');
  });
});

describe('the bucket', () => {
  const listed = async () => JSON.parse((await ask(`${worker.url}/cities`)).body).cities;
  const cityOf = (buildings: number) => zipped({ 'city.json': JSON.stringify({ buildings }) });

  it('lists the packs at its top that can be read, as they are now', async () => {
    for (const name of ['Den Haag.pack', 'old/delft.pack', 'delft.txt']) await put(name, await cityOf(1));
    await put('future.pack', packFixture('future.pack'));
    expect(await listed()).toEqual([{ name: 'Den Haag', buildings: 1 }]);
    await put('Den Haag.pack', await cityOf(2));
    expect(await listed()).toEqual([{ name: 'Den Haag', buildings: 2 }]);
    const names = ['Den Haag', 'old/delft', 'delft', 'x'.repeat(2000)].map(encodeURIComponent);
    const answers = await Promise.all(names.map((name) => ask(`${worker.url}/cities/${name}`)));
    expect(answers.map(({ status }) => status)).toEqual([200, 404, 404, 404]);
  });

  it.each([
    ['empty', 'empty.pack: not a pack'],
    ['truncated', 'truncated.pack: the pack has 148 bytes'],
    ['future', 'future.pack: pack format 999 is newer'],
  ])('answers 500 for a pack that is %s, and logs why', async (name, message) => {
    await put(`${name}.pack`, packFixture(`${name}.pack`));
    worker.log.length = 0;
    expect((await ask(`${worker.url}/cities/${name}/tileset.json`)).status).toBe(500);
    await expect.poll(() => worker.log.join('')).toContain(message);
  });
});

it.each(['', 'too-brief'])('serves nothing while the secret of read tokens is %j', async (secret) => {
  await worker.restart({ CITYLOOM_READ_TOKENS: secret });
  worker.log.length = 0;
  expect((await ask(`${worker.url}/cities`)).status).toBe(500);
  await expect.poll(() => worker.log.join('')).toContain('CITYLOOM_READ_TOKENS: ');
  expect(worker.log.join('')).not.toContain('too-brief');
});

it('serves the textured facade of a city without a style', async () => {
  const { city, summary } = await buildTown(gridTown(2), { jobs: 1 });
  const bytes = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  const facade = { width: 9, height: 6, tree: { kind: 'window', width: 1, height: 2 }, texture: { bytes, label: 'a' } };
  await changeFacades({ city: summary.output }, 'house-0', ({ all }) => [{ at: all[2].at, facade }]);
  const { output } = await publishCity(city, `${summary.output}.pack`);
  await put('faced.pack', readFileSync(output));

  const get = (path) => ask(`${worker.url}/${path}`);
  const { walls } = JSON.parse((await get('cities/faced/buildings/house-0/facades')).body);
  expect((await sharp((await get(walls[2].facade.texture)).body).metadata()).width).toBe(8);
  const relief = (await walkTiles(city)).tiles.find(({ key }) => key?.includes('relief'));
  expect((await get(`cities/faced/${relief.key}`)).body.equals(relief.glb)).toBe(true);
  expect(jsonOfGlb((await get('cities/faced/buildings/house-0/model.glb')).body).images).toHaveLength(1);
});
