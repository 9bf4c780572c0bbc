import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readBuilding, readManifest } from '../../../tiler/model/source.ts';
import { buildTown, checkHierarchy, gridTown, squareFeature, walkTiles } from '../../support/cities.ts';
import { temporaryFolder } from '../../support/folders.ts';
import { jsonOfGlb } from '../../support/glb.ts';
import { recordsOf, tileKeysOf, updatableTown, withProperties } from './updating.ts';

const villages = () => [...gridTown(6, 10, 1, 'west'), ...gridTown(6, 10.2, 1, 'east')];
const schemasOf = async (city) =>
  (await walkTiles(city)).tiles.flatMap(
    ({ glb }) => jsonOfGlb(glb).extensions?.EXT_structural_metadata.schema.classes.building?.properties ?? [],
  );
const sliver = (id: string) => {
  const feature = squareFeature(id, 10, 1);
  for (const corner of feature.geometry.coordinates[0]) corner[1] = 1;
  return feature;
};

it.each([1, 2])('holds what a fresh build does after a series of updates (seed %i)', async (seed) => {
  const features = new Map(villages().map((feature) => [feature.id, feature]));
  const { city, update } = await updatableTown([...features.values()]);
  const edit = fc.record({
    kind: fc.constantFrom('add', 'raise', 'move', 'remove'),
    pick: fc.nat(),
    lon: fc.constantFrom(10.002, 10.1, 10.203, 10.6, 40),
    height: fc.integer({ min: 3, max: 90 }),
  });
  const steps = fc.sample(fc.array(edit, { minLength: 1, maxLength: 4 }), { seed, numRuns: 12 });
  for (const [step, edits] of steps.entries()) {
    const changes = new Map();
    for (const [i, { kind, pick, lon, height }] of edits.entries()) {
      const old = [...features.values()][pick % features.size];
      const id = kind === 'add' ? `new-${step}-${i}` : old.id;
      const placed = squareFeature(id, lon + i * 2e-4, 1 + step * 2e-4, { height });
      changes.set(id, kind === 'remove' ? undefined : kind === 'raise' ? withProperties(old, { height }) : placed);
    }
    const remove = [...changes.keys()].filter((id) => !changes.get(id));
    await update([...changes.values()].filter(Boolean), { remove, grace: 0 });
    for (const [id, feature] of changes) feature ? features.set(id, feature) : features.delete(id);
    expect(await checkHierarchy((await walkTiles(city)).tiles)).toBe(features.size);
  }
  const fresh = (await buildTown([...features.values()], { jobs: 1 })).city;
  expect(await recordsOf(city)).toEqual(await recordsOf(fresh));
  const [{ tiles }, { tiles: freshTiles }] = [await walkTiles(city), await walkTiles(fresh)];
  const leaves = (all) => all.filter(({ isLeaf }) => isLeaf).map(({ key }) => key);
  expect(leaves(tiles)).toEqual(leaves(freshTiles));

  const { levels, buildings } = await readManifest(city);
  expect(buildings).toBe(features.size);
  expect(levels.reduce((sum, level) => sum + level.tiles, 0)).toBe(tiles.filter(({ key }) => key).length);
  expect(levels.reduce((sum, level) => sum + level.bytes, 0)).toBe(
    tiles.reduce((sum, { gzipped = 0 }) => sum + gzipped, 0),
  );
});

describe('the tiles that change', () => {
  const changedBy = async (city, change: () => Promise<unknown>) => {
    const before = await tileKeysOf(city);
    await change();
    return (await tileKeysOf(city)).filter((key) => !before.includes(key)).length;
  };

  it('are one mass tile and one full tile, of many', async () => {
    const town = gridTown(56);
    const { city, update } = await updatableTown(town);
    expect((await tileKeysOf(city)).length).toBeGreaterThan(4);
    expect(await changedBy(city, () => update([withProperties(town[100], { height: 12, name: 'Mill' })]))).toBe(2);
  });

  it('include the blocks once small changes add up to more than their deviation', async () => {
    const town = gridTown(12);
    const { city, update } = await updatableTown(town);
    const [root] = (await walkTiles(city)).tiles;
    const step = (root.error / 5) * 0.4;
    const counts: number[] = [];
    for (const times of [1, 2, 3]) {
      counts.push(await changedBy(city, () => update([withProperties(town[0], { height: 6 + times * step })])));
    }
    expect(counts).toEqual([2, 2, 3]);
  });

  it('include the blocks when many buildings change a little', async () => {
    const town = gridTown(12);
    const { city, update } = await updatableTown(town);
    const raised = town.slice(0, 20).map((house) => withProperties(house, { height: house.properties.height + 0.5 }));
    expect(await changedBy(city, () => update(raised))).toBe(3);
  });

  it('are none for a building that is as it was', async () => {
    const { city, update } = await updatableTown(villages());
    const { revision } = await readManifest(city);
    expect(await update([villages()[3]])).toMatchObject({ revision, unchanged: 1, replaced: 0, written: 0 });
  });

  it("include a neighbour's across a district's border, when it loses a party wall", async () => {
    // The far villages make the prime meridian a border.
    const pair = [squareFeature('left', -1e-4, 51, { height: 12 }), squareFeature('right', 0, 51, { height: 12 })];
    const others = [...gridTown(2, -0.1, 51, 'west'), ...gridTown(2, 0.1, 51, 'east')];
    const options = { style: 'rowhouse', jobs: 1 };
    const { city, update } = await updatableTown([...pair, ...others], options);
    const recipesOf = (some) => [...some.keys()].filter((key) => key.startsWith('recipes/'));
    await update([], { remove: ['right'] });
    const fresh = (await buildTown([pair[0], ...others], options)).city;
    expect(recipesOf(city)).toEqual(expect.arrayContaining(recipesOf(fresh)));
    await update([pair[1]]);
    expect((await readBuilding(city, 'right'))?.attributes.cityloom_style).toBe('rowhouse');
  });
});

it('keeps old tiles for their grace, and collects them after it', async () => {
  const town = villages();
  const { city, update } = await updatableTown(town);
  const stored = () => [...city.keys()].filter((key) => key.startsWith('tiles/'));
  const first = await tileKeysOf(city);
  await update([], { remove: ['west-0'], grace: 0 });
  await update([], { remove: ['west-1'] });
  expect(stored()).toEqual(expect.arrayContaining(first));
  const { collected } = await update([town[5]], { grace: 0 });
  expect(collected).toBeGreaterThan(3);
  expect(stored()).toEqual((await tileKeysOf(city)).sort());
});

describe('attributes', () => {
  it('get a column when they are new, without taking the property of an old one', async () => {
    const town = villages().map((house) => withProperties(house, { 'a:b': 'old' }));
    const { city, update } = await updatableTown(town);
    await update([withProperties(town[0], { a_b: 7 })]);
    expect((await schemasOf(city))[0]).toMatchObject({
      a_b: { name: 'a:b', type: 'STRING' },
      a_b_2: { name: 'a_b', componentType: 'INT32' },
    });
  });

  it('get a wider type in every tile when a value no longer fits', async () => {
    const town = villages();
    const { city, update } = await updatableTown(town);
    const { warnings } = await update([withProperties(town[0], { height: 7.25 })]);
    expect(warnings).toEqual([expect.stringContaining('"height" no longer fits int32 and is now float64')]);
    expect((await schemasOf(city)).map(({ height }) => height.componentType)).toEqual(Array(4).fill('FLOAT64'));
  });
});

it("follows the city's options, and adds credits", async () => {
  const town = gridTown(3).map((house, i) => ({ ...house, properties: { ref: `r${i}`, tall: 20 + i } }));
  const options = {
    id: 'ref',
    height: 'tall',
    verticalOffset: 4,
    compression: 'none',
    tileAttributes: 'none',
    jobs: 1,
  };
  const { city, update } = await updatableTown(town.slice(1), { ...options, attribution: ['Old'] });
  await update([town[0]], { attribution: ['New'] });
  const fresh = (await buildTown(town, options)).city;
  expect(await recordsOf(city)).toEqual(await recordsOf(fresh));
  expect((await tileKeysOf(city)).slice(1)).toEqual((await tileKeysOf(fresh)).slice(1));
  expect((await readManifest(city)).attribution).toEqual(['Old', 'New']);
});

it("stands a building without an elevation on the city's ground", async () => {
  const town = gridTown(3);
  for (const { geometry } of town) geometry.coordinates[0] = geometry.coordinates[0].map((corner) => [...corner, 250]);
  const { city, update } = await updatableTown(town, { verticalDatum: 'ellipsoid' });
  await update([squareFeature('new', 10.0005, 1, { height: 8 })]);
  expect((await readBuilding(city, 'new'))?.parts[0]).toMatchObject({ ground: expect.closeTo(250, 0) });
});

it("brings a building's images along, and deletes them with it", async () => {
  const { default: sharp } = await import('sharp');
  const folder = temporaryFolder();
  await sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } }).toFile(join(folder, 'red.png'));
  writeFileSync(join(folder, 'hut.mtl'), 'newmtl red\nmap_Kd red.png\n');
  const mesh =
    'v 0 0 0\nv 9 0 0\nv 0 0 9\nv 0 9 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 4/3\nf 2/1 3/2 4/3\nf 3/1 1/2 4/3';
  writeFileSync(join(folder, 'hut.obj'), `mtllib hut.mtl\nusemtl red\n${mesh}\n`);
  const { city, path, update } = await updatableTown(gridTown(2));
  await update([], { inputs: [join(folder, 'hut.obj')], position: [10.001, 1] });
  expect((await walkTiles(city)).tiles.some(({ glb }) => jsonOfGlb(glb).images?.length)).toBe(true);
  const hut = (await recordsOf(city)).map((record) => JSON.parse(record).id).find((id) => id.startsWith('hut'));
  await update([], { remove: [hut] });
  const database = new Database(path, { readonly: true });
  expect(database.prepare('SELECT name FROM images').all()).toEqual([]);
  database.close();
});

it('keeps the old version of a building whose new one is skipped', async () => {
  const { city, update } = await updatableTown(gridTown(3));
  const before = await readBuilding(city, 'house-0');
  const summary = await update([sliver('house-0'), squareFeature('new', 10.001, 1, { height: 8 })]);
  expect(summary).toMatchObject({ added: 1, replaced: 0, guessedHeights: 0, skipped: [{ id: 'house-0' }] });
  expect(await readBuilding(city, 'house-0')).toEqual(before);
  expect(await checkHierarchy((await walkTiles(city)).tiles)).toBe(10);
});

it("leaves skipped footprints out of a build's guessed heights", async () => {
  const { summary } = await buildTown([squareFeature('guessed', 10.001, 1), sliver('skipped')]);
  expect(summary).toMatchObject({ buildings: 1, guessedHeights: 1, skipped: [{ id: 'skipped' }] });
});

it('refuses a bad update in one line, and changes nothing', async () => {
  const town = gridTown(2);
  const { path, update } = await updatableTown(town);
  const truncated = join(temporaryFolder(), 'cut.geojson');
  writeFileSync(truncated, JSON.stringify({ type: 'FeatureCollection', features: town }).slice(0, -30));
  const bytes = readFileSync(path);
  const refusals: [object[], object, RegExp][] = [
    [[], {}, /nothing to update/],
    [[], { remove: ['house-0', 'castle'] }, /no building "castle" to remove/],
    [[], { remove: town.map(({ id }) => id) }, /cannot lose its last building/],
    [[town[0]], { remove: ['house-0'] }, /also to be removed/],
    [[], { inputs: [truncated], remove: ['house-0'] }, /cut\.geojson/],
    [[sliver('house-0')], {}, /no usable buildings/],
    [[sliver('house-0'), squareFeature('new', 10.001, 1)], { strict: true }, /building house-0/],
    [[], { remove: ['house-0'], signal: AbortSignal.abort(new Error('stopped')) }, /stopped/],
  ];
  for (const [put, options, message] of refusals) await expect(update(put, options)).rejects.toThrow(message);
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(['town.db']);
});
