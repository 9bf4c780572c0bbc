import { expect, it } from 'vitest';
import { membersOf, plainReaderOf } from '../../../tiler/content/members.ts';
import { buildTown, gridTown, squareFeature, walkTiles } from '../../support/cities.ts';
import { decodeCorners, jsonOfGlb } from '../../support/glb.ts';
import { updatableTown, withProperties } from '../update/updating.ts';

const nameOf = ({ key }) => key.slice('tiles/'.length);
const isBlocks = ({ glb }) => jsonOfGlb(glb).extensions.EXT_structural_metadata.propertyTables[0].class === 'block';
const membershipKeys = (city) => [...city.keys()].filter((key) => key.startsWith('members/'));
/** Five districts, so that there are blocks of blocks. */
const villages = () => ['a', 'b', 'ç', 'd', 'e'].flatMap((name, i) => gridTown(8, 10 + 0.15 * i, 1, name));

/** Each tile's features: their members, and the box around their decoded corners. */
async function featuresOf(city) {
  const tiles = (await walkTiles(city)).tiles.filter(({ glb }) => glb);
  for (const tile of tiles) {
    const corners = await decodeCorners(tile.glb);
    tile.features = (await membersOf(plainReaderOf(city), nameOf(tile))).map((ids, row) => {
      const own = corners.filter(({ feature }) => feature === row);
      const axes = [0, 1, 2].map((axis) => own.map(({ position }) => position[axis] + tile.origin[axis]));
      return { ids, box: axes.map((values) => [Math.min(...values), Math.max(...values)]) };
    });
  }
  return tiles;
}

/** Every tile stands for just the buildings of the leaves beneath it, and each lies within `metres` of its feature. */
function checkMembers(tiles, ids: string[], metres: number) {
  const idsOf = (some) => [...new Set(some.flatMap(({ features }) => features.flatMap(({ ids }) => ids)))].sort();
  const leaves = tiles.filter(({ isLeaf }) => isLeaf);
  const boxes = new Map(leaves.flatMap(({ features }) => features.map(({ ids: [id], box }) => [id, box])));
  const gap = (a, b) => Math.hypot(...a.map(([from, to], k) => Math.max(from - b[k][1], b[k][0] - to, 0)));
  expect(idsOf(leaves)).toEqual(ids.toSorted());
  for (const tile of tiles.filter(({ isLeaf }) => !isLeaf)) {
    expect(idsOf([tile])).toEqual(idsOf(leaves.filter(({ ancestors }) => ancestors.includes(tile))));
    const gaps = tile.features.flatMap(({ ids, box }) => ids.map((id) => gap(box, boxes.get(id))));
    expect(Math.max(...gaps)).toBeLessThan(metres);
  }
}

it.each(['meshopt', 'draco', 'none'])(
  'names the buildings of each feature at every level (%s)',
  async (compression) => {
    const town = villages();
    const tiles = await featuresOf((await buildTown(town, { compression, jobs: 1 })).city);
    expect(tiles.filter(isBlocks).some(({ ancestors }) => ancestors.length > 0)).toBe(true);
    checkMembers(
      tiles,
      town.map(({ id }) => id),
      80,
    );
    expect(tiles[0].features.flatMap(({ ids }) => ids)).toHaveLength(town.length);
  },
);

it("gives a derived tile's buildings from its recipe as from its GLB", async () => {
  const { city } = await buildTown(gridTown(2), { style: 'rowhouse', jobs: 1 });
  const read = plainReaderOf(city);
  const without = (prefix: string) => async (key: string) => (key.startsWith(prefix) ? undefined : read(key));
  const derived = (await walkTiles(city)).tiles.map(nameOf).filter((name) => name.includes('-'));
  expect(derived.length).toBeGreaterThan(1);
  for (const name of derived) {
    const members = await membersOf(without('recipes/'), name);
    expect(members.length).toBeGreaterThan(0);
    expect(await membersOf(without('tiles/'), name)).toEqual(members);
  }
  expect(await membersOf(read, `${'0'.repeat(20)}.glb`)).toBeUndefined();
});

it('refuses a newer format', async () => {
  const read = async () => new TextEncoder().encode('{"version":2}');
  await expect(membersOf(read, 'a.glb')).rejects.toThrow('members/a.json: has the format version 2');
});

it('follows updates under blocks that stay, and goes with its tile', async () => {
  const town = new Map(villages().map((house) => [house.id, house]));
  const { city, update } = await updatableTown([...town.values()]);
  const blockNames = async () => (await walkTiles(city)).tiles.filter(isBlocks).map(nameOf);
  const change = async (put, remove: string[] = []) => {
    await update(put, { remove, grace: 0 });
    for (const id of remove) town.delete(id);
    for (const house of put) town.set(house.id, house);
    checkMembers(await featuresOf(city), [...town.keys()], 80);
  };
  const first = await blockNames();

  await change([{ ...town.get('a-9'), id: 'renamed' }], ['a-9']);
  await change([withProperties(town.get('b-20'), { height: town.get('b-20').properties.height + 0.2 })]);
  expect(await blockNames()).toEqual(first);

  // Too much for the lowest blocks, and too little for those above.
  const raised = Array.from({ length: 12 }, (_, i) => town.get(`ç-${i}`));
  await change(raised.map((house) => withProperties(house, { height: house.properties.height + 0.3 })));
  const later = await blockNames();
  expect(later[0]).toBe(first[0]);
  expect(later).not.toEqual(first);

  await change([squareFeature('tower', 10.0007, 1.0007, { height: 200 })], ['b-30']);
  await change([town.get('a-0')]);
  const inUse = (await blockNames()).map((name) => `members/${name.replace('glb', 'json')}`);
  expect(membershipKeys(city)).toEqual(inUse.sort());
});
