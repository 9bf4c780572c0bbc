import { expect, it } from 'vitest';
import { usualStep } from '../../tiler/series/hold.ts';
import { stopsOf } from '../../viewer/time/stops.ts';

const count = (length: number, timeOf: (i: number) => number) => Array.from({ length }, (_, i) => timeOf(i));
const berlinMidnight = (day: number) => Date.UTC(2024, 9, 20 + day, day <= 7 ? -2 : -1);

it.each([
  ['months', 'UTC', count(120, (i) => Date.UTC(2015, i))],
  ['three months', 'UTC', count(3, (i) => Date.UTC(2015, i))],
  ['ends of months', 'UTC', count(25, (i) => Date.UTC(2015, 4 + i, 0))],
  ['quarters', 'UTC', count(40, (i) => Date.UTC(2015, 3 * i))],
  ['years', 'UTC', count(30, (i) => Date.UTC(1995 + i, 0))],
  ['thirty days', 'UTC', count(30, (i) => Date.UTC(2015, 0, 1 + 30 * i))],
  ['days as summer time ends', 'Europe/Berlin', count(14, berlinMidnight)],
  ['hours', 'Europe/Berlin', count(50, (i) => Date.UTC(2024, 9, 26, i))],
  ['one sample', 'UTC', [Date.UTC(2024, 0)]],
])('rests once on each sample of %s', (_, timeZone, times) => {
  const step = usualStep(Float64Array.from(times)) ?? 86_400_000;
  const stops = stopsOf({ from: times[0], to: times.at(-1), step, timeZone });
  expect(count(stops.last + 1, stops.timeOf)).toEqual(times);
  expect(times.map(stops.nearest)).toEqual([...times.keys()]);
});
