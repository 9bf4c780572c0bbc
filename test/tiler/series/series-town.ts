import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { membershipKey, membersOf, plainReaderOf } from '../../../tiler/content/members.ts';
import { readManifest } from '../../../tiler/model/source.ts';
import { readSheet } from '../../../tiler/series/read.ts';
import { decodeSheet, windowAt } from '../../../tiler/series/sheet.ts';
import { walkTiles } from '../../support/cities.ts';

export const HOUR = 3_600_000;
export const START = Date.UTC(2025, 0, 1);
export const hours = (count: number) => Array.from({ length: count }, (_, i) => START + i * HOUR);

/** One batch for each building. */
export const batchesOf = (ids: string[], times: number[], valueAt: (id: string, time: number) => number) =>
  ids.map((id) => ({ ids: times.map(() => id), times, values: times.map((time) => valueAt(id, time)) }));

/** Generated noise from 0 to 100, the same for the same building and time. */
export function noise(id: string, time: number) {
  const seed = [...id].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973, 0);
  return Math.abs(Math.sin(seed + (time - START) / HOUR / 7.3) * 43_758.5453) % 100;
}

export async function sheetAt(city, info, tile: string, time: number) {
  return decodeSheet(gunzipSync(await readSheet(city, info.version, tile, String(windowAt(info, time)))));
}

/** The names of the tiles of blocks, and of the mass tiles right below them. */
export async function tilesWithSheets(city) {
  const tiles = (await walkTiles(city)).tiles.filter(({ key }) => key);
  const nameOf = ({ key }) => key.replace('tiles/', '');
  const blocks = [];
  for (const tile of tiles) if (await city.get(membershipKey(nameOf(tile)))) blocks.push(tile);
  const masses = tiles.filter(
    (tile) => !blocks.includes(tile) && blocks.includes(tile.ancestors.findLast(({ key }) => key)),
  );
  return { blocks: blocks.map(nameOf), masses: masses.map(nameOf) };
}

/** Holds every feature of every level against the plain mean of what its members were given. */
export async function expectSheets(city, times: number[], valueAt: (id: string, time: number) => number) {
  const [info] = (await readManifest(city)).series;
  const { blocks, masses } = await tilesWithSheets(city);
  const faults = [];
  for (const tile of [...blocks, ...masses]) {
    const members = await membersOf(plainReaderOf(city), tile);
    for (const time of times) {
      const { ids, valuesAt } = await sheetAt(city, info, tile, time);
      const values = valuesAt(time);
      const byId = new Map(ids?.map((id, at) => [id, values[at]]));
      if (blocks.includes(tile)) expect(values).toHaveLength(members.length);
      else expect(members.flat()).toEqual(expect.arrayContaining(ids));
      for (const [feature, some] of members.entries()) {
        const given = some.map((id) => valueAt(id, time)).filter((value) => !Number.isNaN(value));
        const mean = given.reduce((sum, value) => sum + value, 0) / given.length;
        const shown = ids ? (byId.get(some[0]) ?? NaN) : values[feature];
        const isRight = given.length ? Math.abs(shown - mean) <= info.tolerance : Number.isNaN(shown);
        if (!isRight) faults.push({ tile, some, time, mean, shown });
      }
    }
  }
  expect(faults.slice(0, 3)).toEqual([]);
  return { info, blocks, masses };
}
