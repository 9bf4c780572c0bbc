import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { build } from '../../../tiler/build/build.ts';
import { readManifest } from '../../../tiler/model/source.ts';
import { addSeries } from '../../../tiler/series/add.ts';
import { listSeries } from '../../../tiler/series/list.ts';
import { readSeries } from '../../../tiler/series/read.ts';
import { removeSeries } from '../../../tiler/series/remove.ts';
import { gridTown, writeGeoJson } from '../../support/cities.ts';
import { temporaryFolder } from '../../support/folders.ts';
import { updatableTown } from '../update/updating.ts';
import { batchesOf, expectSheets, HOUR, hours, noise, START, sheetAt, tilesWithSheets } from './series-town.ts';

async function town(side = 3) {
  const features = gridTown(side);
  const { city, path } = await updatableTown(features);
  const add = (input, more = {}) => addSeries({ city: path, input, name: 'energy', tolerance: 0.5, ...more });
  return { city, path, add, ids: features.map(({ id }) => id) };
}

const rows = (...all: [id: string, hour: number, value: number][]) =>
  all.map(([id, hour, value]) => ({ ids: [id], times: [START + hour * HOUR], values: [value] }));

describe('addSeries', () => {
  it('keeps every sample within the tolerance, and cuts time so that sheets stay small', async () => {
    const { city, add, ids } = await town(8);
    const times = hours(2000);
    const summary = await add(batchesOf(ids, times, noise), { tolerance: 0.01, effort: 'fast' });
    let largest = 0;
    for (const id of ids) {
      const stored = await readSeries(city, id, 'energy');
      expect(stored.times.join()).toBe(times.join());
      largest = Math.max(largest, ...times.map((time, i) => Math.abs(stored.values[i] - noise(id, time))));
    }
    expect(largest).toBeLessThanOrEqual(0.01);
    expect(summary).toMatchObject({ series: 64, samples: 128_000, maxError: largest, replaced: false });

    const [{ windows }] = (await readManifest(city)).series;
    expect(windows.length).toBeGreaterThan(1);
    await expectSheets(city, [...windows, windows[1] - HOUR, times.at(-1)], noise);
    const sheets = await Promise.all([...city.keys()].filter((key) => key.startsWith('sheets/')).map(city.get));
    expect(Math.max(...sheets.map(({ length }) => length))).toBeLessThan(100_000);
  });

  it.each([0, 0.0205, 0.3, 0.9])(
    'keeps counts whole, and in their classes, at a tolerance of %d',
    async (tolerance) => {
      const { city, add, ids } = await town();
      const times = hours(60);
      const people = (_, time) => Math.floor(noise('all', time) / 15);
      expect(await add(batchesOf(ids, times, people), { tolerance })).toMatchObject({ maxError: 0 });
      const [info] = (await readManifest(city)).series;
      const { blocks, masses } = await tilesWithSheets(city);
      for (const tile of [...blocks, ...masses]) {
        const { valuesAt } = await sheetAt(city, info, tile, START);
        expect(times.map((time) => valuesAt(time)[0])).toEqual(times.map((time) => people(tile, time)));
      }
    },
  );

  it('takes rows in any order, merges repeats, and reports what it leaves out', async () => {
    const { city, add } = await town();
    const summary = await add(
      rows(['house-1', 2, 30], ['shed', 0, 900], ['house-1', 0, 10], ['house-1', 2, 30], ['house-1', 1, NaN]).concat(
        rows(['house-2', 0, NaN], ['house-1', 3, NaN], ['house-1', 3, 20], ['shed', 1, 1]),
      ),
      { tolerance: '0%' },
    );
    expect(summary).toMatchObject({
      series: 1,
      samples: 3,
      gaps: 1,
      repeats: 2,
      unknownIdCount: 1,
      unknownIds: ['shed'],
    });
    expect(summary.warnings).toEqual([expect.stringContaining('1 of 2 buildings have only gaps')]);
    expect([...(await readSeries(city, 'house-1', 'energy')).values]).toEqual([10, NaN, 30, 20]);
    expect(await readSeries(city, 'house-2', 'energy')).toBeUndefined();
  });

  it('shows buildings whose clocks differ, and ends a value at a gap, a long pause and the last sample', async () => {
    const { city, add } = await town();
    await add(
      [
        ...rows(['house-0', 0, 1], ['house-0', 1, 2], ['house-0', 2, NaN], ['house-0', 3, 4], ['house-0', 20, 9]),
        ...rows(['house-1', 0.5, 50], ['house-1', 4.5, 70]),
      ],
      { tolerance: 0.01 },
    );
    const expected = new Map([
      [-1, [NaN, NaN]],
      [0.2, [1, NaN]],
      [1.9, [2, 50]],
      [2.5, [NaN, 50]],
      [3.5, [4, 50]],
      [5, [NaN, 70]],
      [9, [NaN, NaN]],
      [20.5, [9, NaN]],
      [21, [NaN, NaN]],
    ]);
    const times = [...expected.keys()].map((hour) => START + Math.round(hour * HOUR));
    await expectSheets(
      city,
      times,
      (id, time) => [...expected.values()][times.indexOf(time)][Number(id.slice(6))] ?? NaN,
    );
  });

  it.each([
    [rows(['house-1', 0, 1], ['house-1', 0, 2]), {}, /"house-1" has both 1 and 2 at 2025-01-01T00:00/],
    [rows(['shed', 0, 1]), {}, /no id, such as "shed", names a building .* like "house-\d"/],
    [rows(['house-1', 0, NaN]), {}, /no value for any building/],
    [rows(['house-1', NaN, 1]), {}, /give finite numbers/],
    [rows(['house-1', 0, 1]), { tolerance: -1 }, /tolerance: must be a number from 0/],
    [rows(['house-1', 0, 1]), { name: 'a/b' }, /name: .* no slash/],
    [rows(['house-1', 0, 1]), { timeZone: 'Mars' }, /"Mars" is no zone/],
  ])('refuses bad input, and leaves the file as it was (%#)', async (input, options, message) => {
    const { path, add } = await town(2);
    await add(rows(['house-0', 0, 1]));
    const before = readFileSync(path);
    await expect(add(input, options)).rejects.toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('lets the city be read while it takes in samples', async () => {
    const { city, add } = await town();
    async function* slowly() {
      yield* rows(['house-0', 0, 1]);
      expect((await readManifest(city)).series).toBeUndefined();
    }
    await add(slowly());
    expect((await readManifest(city)).series).toHaveLength(1);
  });

  it('replaces and removes a series without a trace, each in a new revision, and leaves the others', async () => {
    const { city, path, add } = await town();
    const other = await add(rows(['house-0', 0, 5]), { name: 'e* 2' });
    const keys = [...city.keys()];
    const first = await add(rows(['house-0', 0, 0], ['house-0', 1, 200]), { name: 'e*', tolerance: '1%' });
    const second = await add(rows(['house-1', 0, 1]), { name: 'e*', unit: 'kW', generated: true });
    expect([first.tolerance, first.replaced, second.replaced]).toEqual([2, false, true]);
    expect(await readSeries(city, 'house-0', 'e*')).toBeUndefined();
    expect(await listSeries(path)).toMatchObject([{ name: 'e* 2' }, { name: 'e*', unit: 'kW', generated: true }]);
    const removed = await removeSeries({ city: path, name: 'e*' });
    expect([...city.keys()]).toEqual(keys);
    expect(new Set([other, first, second, removed].map(({ revision }) => revision)).size).toBe(4);
    await expect(removeSeries({ city: path, name: 'e*' })).rejects.toThrow(/has no series "e\*"/);
  });

  it('is missed by a build that replaces its city', async () => {
    const { path, add } = await town();
    await add(rows(['house-0', 0, 5]));
    const { warnings } = await build({ inputs: [writeGeoJson(temporaryFolder(), gridTown(2))], output: path, jobs: 1 });
    expect(warnings).toContainEqual(expect.stringContaining('had the series "energy"'));
  });
});
