import type { Box, ScoredBox } from './boxes.ts';
import type { Posterior } from './posterior.ts';
import { sum } from './totals.ts';

/** The nats that it takes to describe a window that keeps to no floor and no bay. */
const STRAY = 14;

/**
 * Adds the detections that are plain enough to stand off the grid, as a neighbour's windows and dormers do, in the place
 * of any weaker windows above or below them. Floors go from the top, and stay apart.
 */
export function withStrays(floors: ScoredBox[][], detected: Box[], { evidence, prior }: Posterior): ScoredBox[][] {
  const { frame, score } = evidence;
  // In the street, a box off the grid is more likely a door or a sign.
  const street = frame.height - prior.floorHeight.median;
  const strays = detected
    .filter(({ top, bottom }) => (top + bottom) / 2 < street)
    .map((box) => ({ ...box, score: score(box.left, box.top, box.right, box.bottom) }));
  return strays.sort((a, b) => b.score - a.score).reduce(withStray, floors);
}

function withStray(floors: ScoredBox[][], stray: ScoredBox): ScoredBox[][] {
  const level = floors.filter((floor) => floor.some(({ top, bottom }) => top <= stray.bottom && bottom >= stray.top));
  if (level.length > 1) return floors;
  const [floor = []] = level;
  const isInWay = ({ left, right }: Box): boolean => left <= stray.right && right >= stray.left;
  const displaced = sum(floor.filter(isInWay).map(({ score }) => Math.max(score, 0)));
  if (stray.score - displaced < STRAY) return floors;
  const joined = [...floor.filter((box) => !isInWay(box)), stray].sort((a, b) => a.left - b.left);
  return [...floors.filter((other) => other !== floor), joined].sort(([a], [b]) => a.top - b.top);
}
