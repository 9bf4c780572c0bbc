import { type Box, footOf, grown } from '../box.ts';
import { type BoxMean, boxMeans, type Plane } from '../picture/plane.ts';
import { best, mean, median, steps } from '../statistics.ts';
import { ironworkOf } from './ironwork.ts';
import { joined, type Storey, stretchesOf } from './storeys.ts';

export const T = {
  energy: 0.02,
  overGlass: 1.3,
  overWall: 2,
  pierOverWall: 1.5,
  pierShare: 0.6,
  storey: 0.4,
  dark: 0.3,
  up: 1,
  down: 0.3,
  hold: 0.8,
  hmin: 0.7,
};

/** The railings of a wall. Each storey has one level for them, which is sought about the feet of its windows. */
export function balconiesOf(brightness: Plane, storeys: Storey[], metre: number): Box[] {
  const ironwork = ironworkOf(brightness);
  const [iron, energy, dark] = [ironwork.mask, ironwork.energy, ironwork.dark].map(boxMeans);
  const usual = median(ironwork.energy.values.filter((_, i) => i % 7 === 0));
  return storeys.flatMap((storey) => {
    if (brightness.height - storey.foot < 1.8 * metre) return [];
    const { y, height } = railingLevel(storey, iron, metre);
    const stretches = stretchesOf(storey, brightness.width, y, height);
    const above = (box: Box): Box => ({ ...box, y: y - 0.7 * metre, height: 0.6 * metre });
    const isRailing = (box: Box, ease: number): boolean =>
      energy(box) > ease * Math.max(T.energy, T.overWall * usual, T.overGlass * energy(above(box))) &&
      dark(box) > T.dark;
    const windows = stretches.filter((_, i) => i % 2);
    if (windows.filter((box) => isRailing(box, 1)).length < T.storey * windows.length) return [];
    const level = median(windows.map(energy));
    const isRailedPier = (pier: Box): boolean => {
      const middle = grown(pier, -0.3 * pier.width, 0);
      return (
        pier.width < 0.3 * metre ||
        energy(middle) > Math.max(T.pierShare * level, T.pierOverWall * energy(above(middle)))
      );
    };
    const railed = stretches.map((box, i) => (i % 2 ? isRailing(box, T.hold) : isRailedPier(box)));
    const kept = railed.map((is, i) => (i % 2 ? is || (railed[i - 1] && railed[i + 1]) : is));
    return joined(stretches.map((box, i) => (kept[i] && (i % 2 || kept[i - 1] || kept[i + 1]) ? box : undefined)));
  });
}

function railingLevel({ windows, foot }: Storey, iron: BoxMean, metre: number): { y: number; height: number } {
  const levels = steps(Math.round(foot - T.up * metre), foot + T.down * metre).flatMap((y) =>
    steps(T.hmin, 1.1, 0.1).map((height) => ({ y, height: Math.round(height * metre) })),
  );
  return best(levels, (level) =>
    mean(
      windows.map((window) => {
        const box = grown({ ...window, ...level }, 0.2 * metre, 0);
        const rim = (y: number): number => iron({ ...box, y, height: 0.3 * metre });
        return iron(box) - (rim(box.y - 0.3 * metre) + rim(footOf(box))) / 2;
      }),
    ),
  );
}
