import { describe, expect, it } from 'vitest';
import { generateEnergy } from '../../scripts/sample/energy.ts';
import { generateCity } from '../../tiler/generate/generate.ts';

const features = [...generateCity({ buildings: 1200 })];
const buildings = features.filter(({ properties }) => properties.building);

describe('generated energy', () => {
  const times = ['01-15T03', '01-15T13', '01-15T19', '01-18T13', '06-11T19'].map((time) =>
    Date.parse(`2025-${time}:00Z`),
  );
  const batches = [...generateEnergy(features, times)];
  const meansOf = (type) => {
    const some = batches.filter((_, i) => buildings[i].properties.building === type);
    const [night, noon, evening, saturday, summer] = times.map(
      (_, at) => some.reduce((sum, { values }) => sum + values[at], 0) / some.length,
    );
    return { night, noon, evening, saturday, summer };
  };

  it('follows use, size, hour, weekday and season', () => {
    expect(batches.map(({ ids }) => ids[0])).toEqual(buildings.map(({ id }) => id));
    const [house, office] = [meansOf('house'), meansOf('office')];
    expect(house.evening).toBeGreaterThan(Math.max(house.noon, house.night, house.summer));
    expect(office.noon).toBeGreaterThan(2 * Math.max(office.night, office.saturday));
    expect(office.night).toBeGreaterThan(10 * house.night);
  });
});
