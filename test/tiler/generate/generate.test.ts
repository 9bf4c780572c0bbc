import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Clipper, FillRule } from 'clipper2-ts';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generateCity } from '../../../tiler/generate/generate.ts';
import { MAX_BUILDINGS, MAX_SEED } from '../../../tiler/generate/options.ts';
import { toEarthCentred } from '../../../tiler/geo/ellipsoid.ts';
import { CityloomError } from '../../../tiler/model/errors.ts';
import { PROJECT_ROOT } from '../../support/folders.ts';
import { areaOf, isSimple, overlaps, pathOf, totalArea } from './measures.ts';

const seeds = fc.integer({ min: 0, max: MAX_SEED });
const cityOf = (options) => [...generateCity(options)];
const wholes = (features) => features.filter(({ properties }) => !properties.kind);
const valuesOf = (features, name) => new Set(features.map(({ properties }) => properties[name]));
const forAll = (arbitrary, numRuns, check) => fc.assert(fc.property(arbitrary, check), { seed: 4, numRuns });

const city = cityOf({ buildings: 20_000 });

describe('a generated city', () => {
  it('has exactly the buildings asked for, each with its own id', () => {
    const counts = fc.oneof(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 1, max: 6000 }));
    forAll(fc.record({ buildings: counts, seed: seeds }), 25, (options) => {
      const features = cityOf(options);
      expect(wholes(features)).toHaveLength(options.buildings);
      expect(new Set(features.map(({ id }) => id)).size).toBe(features.length);
    });
  });

  it('has closed, simple, counter-clockwise rings, and no two buildings that overlap', () => {
    const check = (features) => {
      const isClosed = ({ geometry: { coordinates } }) => String(coordinates[0][0]) === String(coordinates[0].at(-1));
      const isValid = (feature) => isClosed(feature) && areaOf(pathOf(feature)) > 0 && isSimple(pathOf(feature));
      expect(features.filter((feature) => !isValid(feature))).toEqual([]);
      expect(overlaps(wholes(features).map(pathOf))).toEqual([]);
    };
    check(city);
    forAll(fc.record({ buildings: fc.integer({ min: 50, max: 2500 }), seed: seeds }), 8, (one) => check(cityOf(one)));
  }, 60_000);

  it('would be caught if a party wall were a centimetre off', () => {
    const terrace = city
      .filter(({ properties }) => properties.building === 'terrace')
      .slice(0, 3)
      .map(pathOf);
    const moved = (step) =>
      terrace.with(
        1,
        terrace[1].map(({ x, y }) => ({ x: x + step, y })),
      );
    expect(overlaps(moved(1))).not.toEqual([]);
  });

  it('has every kind of building, and domes, from 50 buildings on', () => {
    forAll(fc.record({ buildings: fc.integer({ min: 50, max: 1500 }), seed: seeds }), 40, (options) => {
      const features = cityOf(options);
      const types = [...valuesOf(features, 'building')].map((type) => (type === 'warehouse' ? 'industrial' : type));
      const homes = ['apartments', 'terrace', 'house'];
      const others = ['office', 'industrial', 'civic', 'cathedral', 'church', 'train_station'];
      expect(types).toEqual(expect.arrayContaining([...homes, ...others]));
      expect([...valuesOf(features, 'roof:shape')]).toEqual(expect.arrayContaining(['dome', 'onion', 'round']));
    });
  });

  it('starts at once, however large it is', () => {
    const [first] = generateCity({ buildings: MAX_BUILDINGS });
    expect(first.properties.name).toMatch(/ Capitol$/);
  });

  it.each([
    [{ buildings: 0 }, 'buildings'],
    [{ buildings: 1.5 }, 'buildings'],
    [{ buildings: MAX_BUILDINGS + 1 }, 'buildings'],
    [{ buildings: 1, seed: -1 }, 'seed'],
    [{ buildings: 1, centre: [0, 89] }, 'centre'],
    [{ buildings: 1, center: [0, 0] }, 'center'],
  ])('refuses %j before the first feature', (options, name) => {
    expect(() => generateCity(options)).toThrow(CityloomError);
    expect(() => generateCity(options)).toThrow(name);
  });
});

describe('a seed', () => {
  const hashOf = (features) => createHash('sha256').update(JSON.stringify(features)).digest('hex').slice(0, 16);

  it('gives one city, and another seed another', () => {
    forAll(seeds, 5, (seed) => {
      const hash = hashOf(cityOf({ buildings: 300, seed }));
      expect(hashOf(cityOf({ buildings: 300, seed }))).toBe(hash);
      expect(hashOf(cityOf({ buildings: 300, seed: (seed + 1) % MAX_SEED }))).not.toBe(hash);
    });
  });

  it('gives the recorded city on every platform', () => {
    expect(hashOf(city)).toMatchInlineSnapshot(`"4d12de6f105144aa"`);
  });

  it('depends on no function that engines round differently', () => {
    const folder = join(PROJECT_ROOT, 'tiler/generate');
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
    const source = files.map((name) => readFileSync(join(folder, name), 'utf8')).join('\n');
    const exact = /^Math\.(abs|ceil|floor|imul|max|min|round|sqrt|PI)$/;
    expect(source.match(/Math\.\w+| \*\* /g)?.filter((name) => !exact.test(name))).toEqual([]);
  });
});

describe('the centre', () => {
  const metresBetween = (a, b) => {
    const [from, to] = [toEarthCentred(a[0], a[1], 0), toEarthCentred(b[0], b[1], 0)];
    return Math.hypot(...from.map((value, i) => value - to[i]));
  };

  it.each([[[-70.6, -33.4]], [[180, 0]], [[-180, 80]]])('at %j moves the city and keeps its size', (centre) => {
    const [here, there] = [cityOf({ buildings: 200 }), cityOf({ buildings: 200, centre })];
    expect(there.map(({ properties }) => properties)).toEqual(here.map(({ properties }) => properties));
    const corners = (features) => wholes(features).map(({ geometry }) => geometry.coordinates[0][0]);
    const [original, moved] = [corners(here), corners(there)];
    expect(metresBetween(moved[0], centre)).toBeLessThan(80);
    for (const [i, corner] of moved.entries()) {
      expect(Math.abs(corner[0])).toBeLessThanOrEqual(180);
      expect(Math.abs(metresBetween(corner, moved[0]) - metresBetween(original[i], original[0]))).toBeLessThan(0.1);
    }
  });
});

describe('attributes', () => {
  const ofType = (type) => city.filter(({ properties }) => properties.building === type);

  it('are complete', () => {
    const isComplete = ({ properties: tags }) =>
      tags.source === 'generated' &&
      /^[a-z]+$/.test(tags.use ?? '') &&
      /^[A-Z][a-z]+ [A-Z][a-z]+$/.test(tags['addr:street']) &&
      /^[1-9]\d*$/.test(tags['addr:housenumber']) &&
      Number.isInteger(tags.start_date) &&
      Number.isInteger(tags['building:levels']) &&
      tags.height >= 3 * tags['building:levels'] &&
      'name' in tags === ['civic', 'cathedral', 'church', 'train_station'].includes(tags.building);
    expect(wholes(city).filter((feature) => !isComplete(feature))).toEqual([]);
  });

  it.each([
    ['apartments', [5, 6, 7], 20, 24],
    ['terrace', [2, 3, 4], 8, 15],
    ['house', [1, 2], 6, 9],
    ['warehouse', [1], 7, 12.5],
  ])('give %s the storeys and heights of its kind', (type, levels, lowest, highest) => {
    expect(valuesOf(ofType(type), 'building:levels')).toEqual(new Set(levels));
    expect([...valuesOf(ofType(type), 'height')].filter((height) => height < lowest || height > highest)).toEqual([]);
  });

  it('plan a few buildings, and end a few after they began', () => {
    const tags = wholes(city).map(({ properties }) => properties);
    const [planned, ended] = [
      tags.filter(({ start_date }) => start_date > 2030),
      tags.filter(({ end_date }) => end_date),
    ];
    for (const { length } of [planned, ended])
      expect(length > tags.length / 200 && length < tags.length / 20).toBe(true);
    expect(ended.filter(({ start_date, end_date }) => end_date <= start_date)).toEqual([]);
  });

  it('make the centre older than the edge', () => {
    const byDistance = wholes(city)
      .map(({ geometry, properties }) => {
        const [lon, lat] = geometry.coordinates[0][0];
        return [Math.hypot((lon - 1.72) * 0.67, lat - 48.21), properties.start_date];
      })
      .sort(([a], [b]) => a - b);
    const meanYear = (rows) => rows.reduce((sum, [, year]) => sum + year, 0) / rows.length;
    expect(meanYear(byDistance.slice(0, 2000))).toBeLessThan(meanYear(byDistance.slice(-2000)) - 50);
  });

  it('give parts that fill their building, with roofs on landmarks only', () => {
    const roots = [...valuesOf(city, 'root_id')].filter(Boolean);
    expect(roots.length).toBeGreaterThan(20);
    for (const root of city.filter(({ id }) => roots.includes(id))) {
      const parts = city.filter(({ properties }) => properties.root_id === root.id);
      const difference = Clipper.xor([pathOf(root)], parts.map(pathOf), FillRule.NonZero);
      expect(totalArea(difference) / areaOf(pathOf(root))).toBeLessThan(0.002);
      expect(Math.max(...valuesOf(parts, 'height'))).toBe(root.properties.height);
      for (const { properties: tags } of parts) {
        expect(tags.kind).toBe('building_part');
        expect('roof:shape' in tags).toBe('name' in root.properties);
        expect(tags.height - (tags['roof:height'] ?? 0)).toBeGreaterThan(tags.min_height ?? 0);
      }
    }
    expect(valuesOf(wholes(city), 'roof:shape')).toEqual(new Set([undefined]));
  });
});
