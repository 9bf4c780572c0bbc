import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { readManifest } from '../../../tiler/model/source.ts';
import { buildTown, checkHierarchy, gridTown, squareFeature, walkTiles } from '../../support/cities.ts';
import { jsonOfGlb } from '../../support/glb.ts';

const buildingRows = ({ glb }) => {
  const [table] = jsonOfGlb(glb).extensions.EXT_structural_metadata.propertyTables;
  return table.properties.id ? table.count : 0;
};

it('refines a town from blocks through masses to full surfaces, each building once a level', async () => {
  const { city, summary } = await buildTown(gridTown(72));
  const { tiles } = await walkTiles(city);
  expect(await checkHierarchy(tiles)).toBe(72 * 72);
  expect(buildingRows(tiles[0])).toBe(0);
  expect(tiles.reduce((sum, tile) => sum + buildingRows(tile), 0)).toBe(2 * 72 * 72);
  expect(summary.levels[0].triangles).toBeLessThan(summary.levels[1].triangles * 0.7);
});

it('holds buildings on several continents and across the antimeridian in small tilesets', async () => {
  const villages = Array.from({ length: 60 }, (_, i) =>
    gridTown(2, -177 + i * 6, ((i * 37) % 140) - 70, `village${i}`),
  ).flat();
  const across = squareFeature('across', 179.99995, -16.8);
  for (const corner of across.geometry.coordinates[0]) if (corner[0] > 180) corner[0] -= 360;
  const { city } = await buildTown([...villages, across, ...gridTown(5, 24.9, 60.2, 'capital')]);
  const { tiles, tilesetBytes } = await walkTiles(city);
  expect(await checkHierarchy(tiles)).toBe(240 + 1 + 25);
  expect(tilesetBytes.length).toBeGreaterThan(1);
  expect(Math.max(...tilesetBytes)).toBeLessThan(30_000);
  expect((await readManifest(city)).focus).toMatchObject({
    west: expect.closeTo(24.9, 2),
    north: expect.closeTo(60.2, 2),
  });
});

it('bounds a town across the antimeridian by its own width', async () => {
  const town = gridTown(8, 179.9994, -16.8);
  for (const { geometry } of town) for (const corner of geometry.coordinates[0]) if (corner[0] > 180) corner[0] -= 360;
  const { city } = await buildTown(town);
  const { west, east } = (await readManifest(city)).bounds;
  expect(east - west).toBeLessThan(0.002);
  expect(await checkHierarchy((await walkTiles(city)).tiles)).toBe(64);
});

it('shows a town on the prime meridian as one', async () => {
  const { summary } = await buildTown(gridTown(8, -0.0005, 51.5));
  expect(summary.levels.map(({ tiles }) => tiles)).toEqual([1, 1, 1]);
});

it.each([
  ['the antimeridian', 180, -16.8],
  ['the prime meridian', 0, 51.5],
  ['the crossing of the antimeridian and the equator', 180, 0],
])('opens on the whole of a town on %s, and not on a far village', async (_, lon, lat) => {
  // The houses span 0.00106 degrees each way.
  const town = gridTown(8, lon - 0.0004, lat - 0.0004);
  for (const { geometry } of town) for (const corner of geometry.coordinates[0]) if (corner[0] > 180) corner[0] -= 360;
  const { city } = await buildTown([...town, ...gridTown(2, 100, 30, 'village')]);
  const { west, south, east, north } = (await readManifest(city)).focus;
  expect([(west + 360) % 360, east - west, south, north - south]).toEqual(
    [(lon + 359.9996) % 360, 0.00106, lat - 0.0004, 0.00106].map((degrees) => expect.closeTo(degrees, 4)),
  );
});

it('splits tiles that their attributes make too large, and lets only a single building exceed the limit', async () => {
  const noise = (seed, length) => createHash('shake128', { outputLength: length }).update(seed).digest('base64');
  const town = gridTown(10).map((house, i) => ({
    ...house,
    properties: { survey: noise(house.id, i ? 8000 : 400_000) },
  }));
  const { tiles } = await walkTiles((await buildTown(town)).city);
  expect(await checkHierarchy(tiles)).toBe(100);
  expect(tiles.filter(({ gzipped }) => gzipped > 250_000).map(buildingRows)).toEqual([1, 1]);
});

it('changes no tile of one village when a house is added to another', async () => {
  const villages = [...gridTown(6, 10, 1, 'west'), ...gridTown(6, 10.4, 1, 'east')];
  const leavesOf = async (features) =>
    (await walkTiles((await buildTown(features)).city)).tiles
      .filter(({ isLeaf }) => isLeaf)
      .map(({ glb }) => Buffer.from(glb).toString('hex'));
  const before = await leavesOf(villages);
  const after = await leavesOf([...villages, squareFeature('new', 10.401, 1, { height: 8 })]);
  expect(after.map((leaf, i) => leaf === before[i])).toEqual([true, false]);
});
