// The routes of series, on Node from a city file and in workerd from its pack.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../../../src/server/node.ts';
import { build } from '../../../tiler/build/build.ts';
import { openCity } from '../../../tiler/build/open-city.ts';
import { publishCity } from '../../../tiler/pack/publish.ts';
import { addSeries } from '../../../tiler/series/add.ts';
import { decodeSheet, sheetPath } from '../../../tiler/series/sheet.ts';
import { squareFeature, writeGeoJson } from '../../support/cities.ts';
import { suiteFolder } from '../../support/folders.ts';
import { ask, startWorker } from '../../support/workerd.ts';
import { hours, START, tilesWithSheets } from '../../tiler/series/series-town.ts';

const [ID, LOOKALIKE, NAME] = ['way/1 Łódź', 'way/1 Łódź/series/Wärme 100%', 'Wärme 100%'];
const CITY = '/cities/town';
const SERIES = `${CITY}/buildings/${encodeURIComponent(ID)}/series/${encodeURIComponent(NAME)}`;
const folder = suiteFolder();
const [file, pack] = [join(folder, 'town.db'), join(folder, 'town.pack')];
let tiles: { blocks: string[]; masses: string[] };

beforeAll(async () => {
  const features = [squareFeature(ID, 10, 1), squareFeature(LOOKALIKE, 10.3, 1)];
  await build({ inputs: [writeGeoJson(folder, features)], output: file, jobs: 1 });
  const input = [{ ids: [ID, ID, ID], times: hours(3), values: [1.5, NaN, 4] }];
  await addSeries({ city: file, input, name: NAME, tolerance: 0 });
  const city = openCity(file);
  await publishCity(city, pack);
  tiles = await tilesWithSheets(city);
  city.close();
});

const RUNTIMES = {
  Node: () => serve({ files: [file], port: 0 }),
  async workerd() {
    const worker = await startWorker();
    await worker.put('town.pack', readFileSync(pack));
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

  it("gives a building's samples, all or from one time to another", async () => {
    const times = hours(3).map((time) => new Date(time).toISOString());
    expect(await json(SERIES)).toEqual({ times, values: [1.5, null, 4] });
    expect((await json(`${SERIES}?from=2025-01-01T02:00+01:00`)).values).toEqual([null, 4]);
    expect((await json(`${SERIES}?to=2025-01-01T01:00`)).values).toEqual([1.5, null]);
    expect(await json(`${SERIES}?from=2026-01-01`)).toEqual({ times: [], values: [] });
  });

  it('tells a series from an id that looks like one', async () => {
    expect((await json(`${CITY}/buildings/${encodeURIComponent(LOOKALIKE)}`)).id).toBe(LOOKALIKE);
    expect((await json(SERIES.replace('%2F', '/'))).values).toHaveLength(3);
  });

  it('gives a sheet for every tile, an empty one where there are no samples, to be cached for good', async () => {
    const [info] = (await json(CITY)).series;
    const sheetOf = async (tile: string) => {
      const { headers, body } = await ask(`${url}${CITY}/${sheetPath(info, tile, 0)}`);
      expect(headers['cache-control']).toContain('immutable');
      const { ids, valuesAt } = decodeSheet(body);
      return { ids, values: [...valuesAt(START)] };
    };
    const masses = await Promise.all(tiles.masses.map(sheetOf));
    expect(masses).toContainEqual({ ids: [ID], values: [1.5] });
    expect(masses).toContainEqual({ ids: [], values: [] });
    expect((await sheetOf(tiles.blocks[0])).values).toContainEqual(expect.closeTo(1.5));
    for (const path of [sheetPath(info, tiles.masses[0], 1), sheetPath({ version: 'other' }, tiles.masses[0], 0)]) {
      expect((await ask(`${url}${CITY}/${path}`)).status).toBe(404);
    }
  });

  it.each([
    [`${SERIES}x`, 404],
    [`${CITY}/buildings/none/series/energy`, 404],
    [`${SERIES}?from=2025-02-30`, 400],
    [`${SERIES}?from=2025-02-01&to=2025-01-01`, 400],
  ])('answers %s with %i', async (path, status) => {
    expect((await json(path)).error.status).toBe(status);
  });
});
