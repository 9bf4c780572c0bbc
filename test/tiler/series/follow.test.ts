import { describe, expect, it } from 'vitest';
import { readManifest } from '../../../tiler/model/source.ts';
import { addSeries } from '../../../tiler/series/add.ts';
import { readSeries } from '../../../tiler/series/read.ts';
import { gridTown, squareFeature } from '../../support/cities.ts';
import { updatableTown, withProperties } from '../update/updating.ts';
import { batchesOf, expectSheets, hours, noise, sheetAt } from './series-town.ts';

// Villages far enough apart for several districts, and for blocks above blocks.
const FEATURES = [
  gridTown(12),
  gridTown(4, 10.15, 1, 'east'),
  gridTown(4, 10, 1.15, 'north'),
  gridTown(4, 10.6, 1.4, 'far'),
  gridTown(3, 10.6, 1.52, 'farther'),
  gridTown(3, 10.72, 1.4, 'farthest'),
].flat();
const TIMES = hours(24);
const SEEN = [TIMES[0], TIMES[5], TIMES[23]];

async function town() {
  const { city, path, update } = await updatableTown(FEATURES);
  const ids = new Set(FEATURES.map(({ id }) => id).filter((id) => !id.endsWith('7')));
  const valueAt = (id, time) => (ids.has(id) && noise(id, time) > 20 ? noise(id, time) : NaN);
  await addSeries({
    city: path,
    input: batchesOf([...ids], TIMES, valueAt),
    name: 'energy',
    tolerance: 2,
    effort: 'fast',
  });
  const sheetKeys = () => [...city.keys()].filter((key) => key.startsWith('sheets/'));
  return { city, update, ids, sheetKeys, check: () => expectSheets(city, SEEN, valueAt) };
}

describe('a series in updates', () => {
  it('follows buildings that move, go and come, at every level, without drifting', async () => {
    const { city, update, ids, check } = await town();
    const first = await check();
    expect(first.masses.length).toBeGreaterThan(3);
    expect(first.blocks.length).toBeGreaterThan(2);
    const samples = await readSeries(city, 'house-3', 'energy');

    await update([squareFeature('house-3', 10.151, 1.001, { height: 40 })]);
    await check();
    for (const id of ['house-4', 'east-1', 'house-140']) {
      ids.delete(id);
      await update([], { remove: [id] });
      await check();
    }
    // Its namesake is another building.
    await update([FEATURES[4], squareFeature('house-3', 11, 0.7, { height: 9 })]);
    const { info } = await check();
    expect(await readSeries(city, 'house-3', 'energy')).toEqual(samples);
    expect(await readSeries(city, 'house-4', 'energy')).toBeUndefined();
    expect(info.buildings).toBe(ids.size);
    expect(info.version).not.toBe(first.info.version);
  });

  it('writes no sheet for a building that only changes its attributes', async () => {
    const { update, sheetKeys, check } = await town();
    const [before, keys] = [await check(), sheetKeys()];
    await update([withProperties(FEATURES[0], { name: 'Mill' })]);
    expect((await check()).masses).not.toEqual(before.masses);
    expect(sheetKeys()).toEqual(keys);
  });

  it('keeps the sheets of a tile as long as the tile, and no longer', async () => {
    const { city, update, ids, sheetKeys, check } = await town();
    const [before, { length }] = [await check(), sheetKeys()];
    ids.delete('house-0');
    await update([], { remove: ['house-0'] });
    const after = await check();
    const retired = before.masses.find((tile) => !after.masses.includes(tile));
    expect((await sheetAt(city, before.info, retired, TIMES[0])).ids).toContain('house-1');
    await update([FEATURES[1]], { grace: 0 });
    await check();
    expect(sheetKeys()).toHaveLength(length);
  });

  it('goes with its last building', async () => {
    const { city, path, update } = await updatableTown(gridTown(2));
    await addSeries({ city: path, input: batchesOf(['house-0'], TIMES, noise), name: 'energy', tolerance: 1 });
    expect((await update([], { remove: ['house-0'] })).warnings).toContainEqual(
      expect.stringContaining('"energy" went'),
    );
    expect((await readManifest(city)).series).toBeUndefined();
    expect([...city.keys()].filter((key) => /^(series|links|sheets)\//.test(key))).toEqual([]);
  });
});
