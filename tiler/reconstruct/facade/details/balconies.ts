import { type Box, boxBetween, footOf, grown, rightOf } from '../box.ts';
import { type BoxMean, boxMeans, type Plane } from '../picture/plane.ts';
import { best, mean, median, steps } from '../statistics.ts';
import { ironworkOf } from './ironwork.ts';
import { joined, type Storey, stretchesOf } from './storeys.ts';

/** Gabor energy: the least of a railing, and the least beside others of its storey as a share of that. */
const LEAST_ENERGY = 0.015;
const AMONG_OTHERS = 0.8;
/** Along one railing, the energy keeps this share. */
const CONTINUING = 0.6;
const LEAST_DARK = 0.3;
/** The share of a storey's windows that must have railings for any to count, and of its piers for a running one. */
const RAILED_WINDOWS = 0.4;
const RAILED_PIERS = 0.6;
/** In metres. Windows lower down are the ground floor's. */
const LOWEST_FOOT = 1.8;

interface Wall extends Record<'iron' | 'energy' | 'dark' | 'light', BoxMean> {
  width: number;
  /** Pixels a metre. */
  metre: number;
  usualEnergy: number;
}

/** The railings of a wall. Each storey has one level for them, which is sought about the feet of its windows. */
export function balconiesOf(brightness: Plane, storeys: Storey[], metre: number): Box[] {
  const ironwork = ironworkOf(brightness);
  const [iron, energy, dark, light] = [ironwork.mask, ironwork.energy, ironwork.dark, brightness].map(boxMeans);
  const usualEnergy = median(ironwork.energy.values.filter((_, i) => i % 7 === 0));
  const wall = { iron, energy, dark, light, usualEnergy, metre, width: brightness.width };
  return storeys
    .filter(({ foot }) => brightness.height - foot >= LOWEST_FOOT * metre)
    .flatMap((storey) => railingsOf(storey, wall));
}

function railingsOf(storey: Storey, wall: Wall): Box[] {
  const { energy, dark, light, usualEnergy, metre, width } = wall;
  const { y, height } = railingLevel(storey, wall);
  const stretches = stretchesOf(storey, width, y, height);
  const [piers, windows] = [0, 1].map((parity) => stretches.filter((_, i) => i % 2 === parity));
  const above = (box: Box): Box => ({ ...box, y: y - 0.7 * metre, height: 0.6 * metre });
  const isRailedWindow = (box: Box, ease = 1): boolean =>
    energy(box) > ease * Math.max(LEAST_ENERGY, 1.1 * usualEnergy, 0.9 * energy(above(box))) && dark(box) > LEAST_DARK;
  const leastOnPier = Math.max(CONTINUING * median(windows.map(energy)), AMONG_OTHERS * LEAST_ENERGY);
  const isRailedPier = (pier: Box): boolean => {
    const middle = grown(pier, -0.3 * pier.width, 0);
    const isBusy = energy(middle) > Math.max(leastOnPier, AMONG_OTHERS * energy(above(middle)));
    return pier.width < 0.3 * metre || (isBusy && light(middle) < 1.1 * light(above(middle)));
  };

  const railedPiers = piers.filter((pier) => isRailedPier(pier) && energy(pier) > 2 * usualEnergy);
  if (railedPiers.length > RAILED_PIERS * piers.length) return [{ x: 0, y, width, height }];
  if (windows.filter((box) => isRailedWindow(box)).length < RAILED_WINDOWS * windows.length) return [];
  const seen = stretches.map((box, i) => (i % 2 ? isRailedWindow(box, AMONG_OTHERS) : isRailedPier(box)));
  const railed = seen.map((is, i) => is || (i % 2 === 1 && seen[i - 1] && seen[i + 1]));
  const belongs = (i: number): boolean =>
    railed[i] && (i % 2 === 1 || (railed[i - 1] !== false && railed[i + 1] !== false));
  return joined(stretches.map((box, i) => (belongs(i) ? box : undefined))).map((run) => widened(run, wall));
}

/** The rows that hold more iron than those just above and below them. */
function railingLevel({ windows, foot }: Storey, { iron, energy, metre }: Wall): { y: number; height: number } {
  const levels = steps(Math.round(foot - 1.3 * metre), foot + 0.3 * metre).flatMap((y) =>
    steps(0.7, 1.1, 0.1).map((metres) => ({ y, height: Math.round(metres * metre) })),
  );
  const rim = 0.3 * metre;
  const along = (y: number, height: number): number =>
    mean(
      windows.map(({ x, width }) => {
        const box = { x: x - 0.2 * metre, y, width: width + 0.4 * metre, height };
        return iron(box) + energy(box);
      }),
    );
  return best(levels, ({ y, height }) => along(y, height) - (along(y - rim, rim) + along(y + height, rim)) / 2);
}

/** A balcony reaches past its windows, as far as the ironwork goes. */
function widened(run: Box, { energy, metre, width }: Wall): Box {
  const reach = (from: number, way: number): number =>
    steps(0, 0.6 * metre, 2).find(
      (gone) => energy({ ...run, x: from + way * (gone + 1.5) - 1.5, width: 3 }) < CONTINUING * energy(run),
    ) ?? 0.3 * metre;
  const [left, right] = [run.x - reach(run.x, -1), rightOf(run) + reach(rightOf(run), 1)];
  return boxBetween(Math.max(left, 0), run.y, Math.min(right, width), footOf(run));
}
