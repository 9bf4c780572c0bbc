import { describe, expect, it } from 'vitest';
import { parseFilter } from '../../../tiler/query/filters.ts';
import { sketchOf } from '../../../tiler/query/index/sketch.ts';
import { measuresOf } from '../../../tiler/query/measures.ts';
import { tableOf } from '../../../tiler/query/table.ts';
import { allPages, indexedCity, square } from './indexed-city.ts';

/** Square metres in 0.0001 by 0.0001 degrees on the equator. */
const CELL = 11.13195 * 11.05743;

const part = (cells, height, more = {}) => ({
  kind: 'footprint',
  polygons: [[[0, 0, cells * 1e-4, 0, cells * 1e-4, 1e-4, 0, 1e-4]]],
  minHeight: 0,
  height,
  heightSource: 'given',
  ...more,
});
const measure = (parts, attributes = {}) => measuresOf(sketchOf({ id: 'a', attributes, parts }, []));

describe("a building's measures", () => {
  it.each([
    [{}, 4, false],
    [{ 'building:levels': '2' }, 2, true],
    [{ storeysAboveGround: 9999 }, 4, false],
  ])('with %j count %i storeys', (attributes, storeys, storeysGiven) => {
    expect(measure([part(1, 12)], attributes)).toEqual({
      footprint: expect.closeTo(CELL, 1),
      floorArea: expect.closeTo(storeys * CELL, 1),
      storeys,
      storeysGiven,
    });
  });

  it('count a tower on a podium by its sections, and what overlaps once', () => {
    const parts = [part(4, 30), part(4, 6, { replacesOutline: true }), part(1, 30, { replacesOutline: true })];
    const { footprint, floorArea } = measure(parts);
    expect([footprint / CELL, floorArea / CELL]).toEqual([expect.closeTo(4, 3), expect.closeTo(2 * 4 + 8 * 1, 3)]);
  });
});

describe('a table', () => {
  const cells = Array.from({ length: 900 }, (_, i) => [i % 30, Math.floor(i / 30)]);
  const wrapped = (lon) => ((lon + 540) % 360) - 180;

  it.each([10, 179.997])('holds the buildings whose middles lie in a triangle at %f° east', async (west) => {
    const city = indexedCity(cells.map(([x, y]) => square(`${x},${y}`, wrapped(west + x * 2e-4), y * 2e-4)));
    const polygon = [west, 0, wrapped(west + 0.005), 0, west, 0.005];
    const found = await allPages((after) => tableOf(city, { polygon, limit: 100, after }));
    const wanted = cells.filter(([x, y]) => 2 * x + 2 * y + 1 < 50).map(String);
    expect(found.map(({ id }) => id).sort()).toEqual(wanted.sort());
  });

  it('takes ids once each, skips unknown ones, and filters them', async () => {
    const city = indexedCity([square('a', 0, 0, { n: 1 }), square('b', 1, 0, { n: 2 }), square('c', 2, 0, { n: 3 })]);
    const { items } = await tableOf(city, { ids: ['a', 'b', 'b', 'x'], filters: [parseFilter('n>1')], limit: 1 });
    expect(items.map(({ id }) => id)).toEqual(['b']);
  });
});
