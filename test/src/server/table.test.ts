import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createApp } from '../../../src/server/app.ts';
import { tableSchema } from '../../../src/server/schemas.ts';
import { build } from '../../../tiler/build/build.ts';
import { openCity } from '../../../tiler/build/open-city.ts';
import { squareFeature, writeGeoJson } from '../../support/cities.ts';
import { suiteFolder } from '../../support/folders.ts';

/** A ten-thousandth of a degree each way, at the equator. */
const SQUARE_M2 = 11.132 * 11.0574;
const WEST = 'polygon=9.9,-0.1,10.0004,-0.1,10.0004,0.1,9.9,0.1';
const EAST = 'polygon=10.0004,-0.1,10.1,-0.1,10.1,0.1,10.0004,0.1';

const folder = suiteFolder();
let app: ReturnType<typeof createApp>;

beforeAll(async () => {
  const features = [
    squareFeature('shop', 10, 0, { height: 9, 'building:levels': 2, name: 'Café' }),
    squareFeature('way/1,é', 10.00033, 0, { height: 21 }),
    squareFeature('tower', 10.0006, 0, { height: 30 }),
  ];
  const inputs = [writeGeoJson(folder, features)];
  const city = openCity((await build({ inputs, output: join(folder, 'c.db'), jobs: 1 })).output);
  app = createApp({ cities: { c: city }, viewer: { get: async () => undefined } });
  return () => city.close();
});

const get = (query) => app.request(`/cities/c/table?${query}`);
const table = async (query) => tableSchema.parse(await (await get(query)).json());
const ids = async (query) => (await table(query)).rows.map(({ id }) => id).sort();

describe('the table route', () => {
  it('gives only the columns that are asked for', async () => {
    const plain = { id: 'shop', lon: 10.00005, lat: 0.00005, ground: expect.any(Number), height: 9 };
    expect((await table('id=shop')).rows).toEqual([plain]);

    const [row] = (await table('id=shop&field=name&field=none&field=cityloom_height&with=measures&with=tiers')).rows;
    const [footprint, floorArea] = [1, 2].map((storeys) => expect.closeTo(storeys * SQUARE_M2, 1));
    expect(row).toEqual({
      ...plain,
      values: ['Café', null, expect.closeTo(9, 2)],
      measures: { footprint, floorArea, storeys: 2, storeysGiven: true },
      tiers: [{ polygon: [expect.any(Array)], base: row.ground, top: expect.closeTo(row.ground + 9, 1) }],
    });
  });

  it.each([
    [WEST, ['shop', 'way/1,é']],
    [EAST, ['tower']],
    [`${WEST}&where=height>10`, ['way/1,é']],
    [`${EAST}&id=shop&id=tower`, ['tower']],
    [`id=${encodeURIComponent('way/1,é')}&id=none&id=shop&id=shop&limit=1`, ['shop', 'way/1,é']],
  ])('narrows by %s', async (query, expected) => {
    expect(await ids(query)).toEqual(expected);
  });

  it('pages through every building once', async () => {
    const first = await table('limit=2');
    const second = await table(`limit=2&cursor=${first.next}`);
    expect([...first.rows, ...second.rows].map(({ id }) => id).sort()).toEqual(['shop', 'tower', 'way/1,é']);
    expect(second.next).toBeUndefined();
  });

  it.each([
    ['polygon', 'of two corners', 'polygon=0,0,1,1'],
    ['polygon', 'with an empty number', 'polygon=0,0,1,1,2,'],
    ['polygon', 'beyond the pole', 'polygon=0,0,1,1,2,91'],
    ['polygon', 'of too many corners', `polygon=${Array(402).fill(1)}`],
    ['id', 'given too often', 'id=a&'.repeat(101)],
    ['field', 'given too often', 'field=a&'.repeat(33)],
    ['with', 'that is unknown', 'with=volume'],
    ['limit', 'too high', 'limit=10001'],
    ['cursor', 'made up', 'cursor=x'],
  ])('refuses a %s %s, by name', async (name, _, query) => {
    const response = await get(query);
    expect(response.status).toBe(400);
    expect((await response.json()).error.message).toContain(`"${name}"`);
  });
});
