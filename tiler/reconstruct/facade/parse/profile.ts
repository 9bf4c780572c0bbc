import type { Sums } from './plane.ts';
import type { Evidence } from './posterior.ts';

/** Projects upright and level contours onto the axes, within the given floors or bays. */
export function profileOf(upright: Sums, level: Sums): Evidence['profile'] {
  return (axis, across) =>
    Array.from({ length: axis === 'x' ? upright.width : level.height }, (_, at) => {
      let total = 0;
      for (const { from, to } of across) {
        total += axis === 'x' ? upright.sum(at, from, at + 1, to) : level.sum(from, at, to, at + 1);
      }
      return total;
    });
}

export function peaksOf(profile: number[]): number[] {
  return [...profile.keys()].filter((i) => profile[i] > profile[i - 1] && profile[i] >= profile[i + 1]);
}
