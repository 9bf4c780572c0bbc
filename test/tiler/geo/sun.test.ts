import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sunInSky, towardsSun } from '../../../tiler/geo/sun.ts';
import { TimeZone } from '../../../tiler/geo/time-zone.ts';

describe('the sun', () => {
  it("lies within a twentieth of a degree of CesiumJS's planetary theory", async () => {
    const { Cartesian3, JulianDate, Matrix3, Simon1994PlanetaryPositions, Transforms } = await import(
      '../../../node_modules/cesium/Build/Cesium/index.js'
    );
    const times = fc.integer({ min: Date.UTC(1998, 0), max: Date.UTC(2002, 0) });
    const property = fc.property(times, (time) => {
      // Its frame is that of the year 2000, and this turn leaves out the precession since.
      const date = JulianDate.fromDate(new Date(time));
      const inertial = Simon1994PlanetaryPositions.computeSunPositionInEarthInertialFrame(date);
      const fixed = Matrix3.multiplyByVector(Transforms.computeTemeToPseudoFixedMatrix(date), inertial, inertial);
      expect((Cartesian3.angleBetween(fixed, Cartesian3.fromArray(towardsSun(time))) * 180) / Math.PI).toBeLessThan(
        0.05,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('stands over the tropic at the solstice, and due south of Greenwich near noon', () => {
    expect((Math.asin(towardsSun(Date.UTC(2024, 5, 20, 20, 51))[2]) * 180) / Math.PI).toBeCloseTo(23.44, 1);
    const { bearing, elevation } = sunInSky(Date.UTC(2024, 5, 21, 12, 2), 0, 51.48);
    expect([bearing, elevation]).toEqual([expect.closeTo(180, 0), expect.closeTo(90 - 51.48 + 23.44, 1)]);
  });
});

describe('a time zone', () => {
  it.each([
    ['Europe/Berlin', '2024-07-01T12:00', ['2024-07-01T10:00']],
    ['Europe/Berlin', '2024-03-31T02:30', []],
    ['Europe/Berlin', '2024-10-27T02:30', ['2024-10-27T00:30', '2024-10-27T01:30']],
    ['America/St_Johns', '2024-01-01T00:00', ['2024-01-01T03:30']],
    ['UTC', '2024-01-01T00:00', ['2024-01-01T00:00']],
  ])('in %s reads %s as %j', (zone, reading, instants) => {
    const utc = (text) => Date.parse(`${text}Z`);
    expect(new TimeZone(zone).instantsOf(utc(reading))).toEqual(instants.map(utc));
  });
});
