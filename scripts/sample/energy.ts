import type { GeneratedFeature } from '../../tiler/generate/features.ts';
import { Random } from '../../tiler/generate/random.ts';
import type { SampleBatch } from '../../tiler/series/batch.ts';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const METRES_PER_DEGREE = 111_200;
/** Degrees Celsius below which buildings are heated, and above which they are cooled. */
const [HEATED_BELOW, COOLED_ABOVE] = [15, 21];

/** In watts for a square metre of floor. */
interface Habit {
  idle: number;
  busy: number;
  /** For each degree outside. */
  heating: number;
  cooling: number;
  /** The hours at which it is busiest, and for how long either side. */
  peaks: [hour: number, reach: number][];
  /** How busy a weekend is beside a weekday. */
  weekend: number;
}

const HOME: Habit = {
  idle: 2,
  busy: 11,
  heating: 1.1,
  cooling: 0.2,
  peaks: [
    [7, 2],
    [19.5, 3],
  ],
  weekend: 1.15,
};
const OFFICE: Habit = { idle: 3, busy: 24, heating: 0.7, cooling: 1.8, peaks: [[13, 4.5]], weekend: 0.1 };
const SHOP: Habit = { idle: 4, busy: 26, heating: 0.8, cooling: 1.4, peaks: [[14, 5.5]], weekend: 0.9 };
const HABITS: Record<string, Habit> = {
  mixed: {
    ...HOME,
    busy: 14,
    cooling: 0.6,
    peaks: [
      [12, 4],
      [19.5, 3],
    ],
  },
  office: OFFICE,
  government: OFFICE,
  retail: SHOP,
  transport: {
    ...SHOP,
    peaks: [
      [8, 2.5],
      [17.5, 3],
    ],
  },
  industrial: { idle: 12, busy: 50, heating: 0.5, cooling: 0.4, peaks: [[12, 7]], weekend: 0.25 },
  storage: { idle: 2, busy: 6, heating: 0.3, cooling: 0.3, peaks: [[11, 5]], weekend: 0.2 },
  religious: { idle: 1, busy: 3, heating: 0.6, cooling: 0, peaks: [[10.5, 2]], weekend: 4 },
};

/**
 * Makes up each building's use of energy in kilowatts, at the given times. It follows the building's use, floor area and
 * age, the hour and the weekday in UTC, and a northern year's weather.
 */
export function* generateEnergy(features: Iterable<GeneratedFeature>, times: number[]): Generator<SampleBatch> {
  const temperatures = times.map(temperatureAt);
  let serial = 0;
  for (const feature of features) {
    const { use, start_date: year, kind } = feature.properties;
    if (kind === 'building_part') continue;
    const random = new Random(++serial);
    const { idle, busy, heating, cooling, peaks, weekend } = HABITS[use] ?? HOME;
    const size = (floorAreaOf(feature) * random.between(0.75, 1.3)) / 1000;
    const draughtiness = Number(year) < 1975 ? 1.3 : 0.6;
    const lateness = random.within(1);
    const bustle = Array.from({ length: 24 }, (_, hour) => bustleAt(hour - lateness, peaks));
    const values = times.map((time, i) => {
      // The days are counted from a Thursday.
      const isWeekend = (Math.floor(time / DAY) + 3) % 7 >= 5;
      const presence = bustle[Math.floor(time / HOUR) % 24] * (isWeekend ? weekend : 1);
      const [cold, heat] = [Math.max(HEATED_BELOW - temperatures[i], 0), Math.max(temperatures[i] - COOLED_ABOVE, 0)];
      const climate = (heating * draughtiness * cold + cooling * heat) * (0.5 + 0.5 * Math.min(presence, 1));
      return size * (idle + busy * presence + climate);
    });
    yield { ids: times.map(() => feature.id), times, values };
  }
}

function bustleAt(hour: number, peaks: Habit['peaks']): number {
  return Math.max(...peaks.map(([peak, reach]) => Math.exp(-(((hour - peak) / reach) ** 4))));
}

/** Coldest in late January and before dawn, with spells of a few days. */
function temperatureAt(time: number): number {
  const day = time / DAY;
  const wave = (period: number, peak: number): number => Math.cos((2 * Math.PI * (day - peak)) / period);
  return 11.5 - 9 * wave(365.2425, 22) + 4 * wave(1, 15 / 24) + 2 * wave(9.7, 0) + 1.5 * wave(23.3, 5);
}

function floorAreaOf({ geometry, properties }: GeneratedFeature): number {
  const [ring] = geometry.coordinates;
  const [lon, lat] = ring[0];
  const cross = (a: number[], b: number[]): number => (a[0] - lon) * (b[1] - lat) - (b[0] - lon) * (a[1] - lat);
  const squareDegrees = ring.slice(1).reduce((sum, corner, i) => sum + cross(ring[i], corner), 0) / 2;
  return (
    squareDegrees * METRES_PER_DEGREE ** 2 * Math.cos((lat * Math.PI) / 180) * Number(properties['building:levels'])
  );
}
