import { type Box, boxBetween, footOf, grown, rightOf } from '../box.ts';
import { type BoxMean, boxMeans, type Plane } from '../picture/plane.ts';
import { best, mean, median, steps } from '../statistics.ts';
import { ironworkOf } from './ironwork.ts';
import { joined, type Storey, stretchesOf } from './storeys.ts';

/** Bars a pixel: the least before a window, the least before a pier, and so many that no other sign is needed. */
const BARS = { window: 0.12, pier: 0.09, certain: 0.2 };
/** Glazing bars and rustication go on upwards, so a railing must be so many times busier than what is above it. */
const OVER_ABOVE = { window: 1.1, pier: 1.4 };
/** Before a pier, wrought iron has so many times the wall's usual Gabor energy; plain bars must stand out this far. */
const OVER_USUAL = 1.7;
const PLAIN_OVER_ABOVE = 4;
/** Beside other railings of its storey, this share of the evidence will do. */
const AMONG_OTHERS = 0.7;
/** Along one railing, the bars and the energy keep these shares. */
const CONTINUING = { bars: 0.65, energy: 0.75 };
/** The share of a storey's windows that must have railings for any to count, and of its piers for a running one. */
const RAILED = { windows: 0.4, piers: 0.55 };
/** In metres. What is lower is a shop's sign or a fence. */
const LOWEST_BALCONY = 2.5;

interface Wall extends Record<'bars' | 'energy', BoxMean> {
  width: number;
  /** Pixels a metre. */
  metre: number;
  usualEnergy: number;
}

/** The railings of a wall. Each storey has one level for them. A false one is worse than a missed one. */
export function balconiesOf(brightness: Plane, storeys: Storey[], metre: number): Box[] {
  const ironwork = ironworkOf(brightness);
  const [bars, energy] = [ironwork.bars, ironwork.energy].map(boxMeans);
  const usualEnergy = median(ironwork.energy.values.filter((_, i) => i % 7 === 0));
  const wall = { bars, energy, usualEnergy, metre, width: brightness.width };
  return storeys
    .flatMap((storey) => railingsOf(storey, wall))
    .filter((railing) => brightness.height - footOf(railing) >= LOWEST_BALCONY * metre);
}

function railingsOf(storey: Storey, wall: Wall): Box[] {
  const { bars, energy, usualEnergy, metre, width } = wall;
  const { y, height } = railingLevel(storey, wall);
  const stretches = stretchesOf(storey, width, y, height);
  // Jambs look like bars, and a single balcony overlaps its piers, so only the middle of each stretch tells.
  const middles = stretches.map((box, i) => grown(box, (i % 2 ? -0.15 : -0.25) * box.width, 0));
  const [piers, windows] = [0, 1].map((parity) => middles.filter((_, i) => i % 2 === parity));
  // Bars reach from the handrail to the floor, while dentils fill only a part of that height.
  const tallBars = (box: Box): number =>
    Math.min(bars(box), ...[0, 1, 2].map((i) => 3 * bars({ ...box, y: y + (i * height) / 3, height: height / 3 })));
  const atWindows = median(windows.map(tallBars));
  const above = (box: Box): Box => ({ ...box, y: y - 0.7 * metre, height: 0.6 * metre });
  const isRailedWindow = (box: Box, ease = 1): boolean =>
    tallBars(box) > ease * BARS.window && energy(box) > ease * OVER_ABOVE.window * energy(above(box));
  const isRailedPier = (box: Box): boolean =>
    tallBars(box) > Math.max(BARS.pier, CONTINUING.bars * atWindows, OVER_ABOVE.pier * bars(above(box))) &&
    (energy(box) > OVER_USUAL * usualEnergy ||
      tallBars(box) > Math.min(BARS.certain, PLAIN_OVER_ABOVE * bars(above(box))));

  const isRunning = piers.filter(isRailedPier).length > RAILED.piers * piers.length;
  if (isRunning && atWindows > AMONG_OTHERS * BARS.window) return [{ x: 0, y, width, height }];
  if (windows.filter((box) => isRailedWindow(box)).length < RAILED.windows * windows.length) return [];
  const seen = middles.map((box, i) =>
    i % 2 ? isRailedWindow(box, AMONG_OTHERS) : stretches[i].width < 0.3 * metre || isRailedPier(box),
  );
  const railed = seen.map((is, i) => is || (i % 2 === 1 && seen[i - 1] && seen[i + 1]));
  const belongs = (i: number): boolean =>
    railed[i] && (i % 2 === 1 || (railed[i - 1] !== false && railed[i + 1] !== false));
  return joined(stretches.map((box, i) => (belongs(i) ? box : undefined))).map((run) => widened(run, wall));
}

/**
 * The rows that cross more bars than those just above and below them. A handrail is no lower than the feet of its
 * windows, which rules out the dentils of a cornice under them.
 */
function railingLevel({ windows, foot }: Storey, { bars, metre, width }: Wall): { y: number; height: number } {
  const levels = steps(Math.round(foot - 1.3 * metre), foot + 0.1 * metre).flatMap((y) =>
    steps(0.6, 1.1, 0.1).map((metres) => ({ y, height: Math.round(metres * metre) })),
  );
  const rim = 0.3 * metre;
  const along = (y: number, height: number): number =>
    mean(windows.map((window) => bars({ ...window, y, height }))) + 0.3 * bars({ x: 0, y, width, height });
  return best(levels, ({ y, height }) => along(y, height) - (along(y - rim, rim) + along(y + height, rim)) / 2);
}

/** A balcony reaches past its windows, as far as the ironwork goes. */
function widened(run: Box, { energy, metre, width }: Wall): Box {
  const reach = (from: number, way: number): number =>
    steps(0, 0.6 * metre, 2).find(
      (gone) => energy({ ...run, x: from + way * (gone + 1.5) - 1.5, width: 3 }) < CONTINUING.energy * energy(run),
    ) ?? 0.3 * metre;
  const [left, right] = [run.x - reach(run.x, -1), rightOf(run) + reach(rightOf(run), 1)];
  return boxBetween(Math.max(left, 0), run.y, Math.min(right, width), footOf(run));
}
