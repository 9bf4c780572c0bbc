import { toLocal } from '../geo/local-frame.ts';
import type { AttachedFacade } from '../grammar/derive/facade-tree.ts';
import { type Front, frontAt } from '../grammar/derive/fronts.ts';
import type { Style } from '../grammar/style.ts';
import type { Building } from '../model/building.ts';
import { GeometryError } from '../model/errors.ts';
import { FACADE_ATTRIBUTE } from '../model/marks.ts';
import { blankOf, frontsIn, takesStyle } from './dress.ts';
import { planOf } from './plan.ts';

/** The building with just these facades, and marked if there are any. */
export function withFacades({ facades: _, ...building }: Building, facades: AttachedFacade[]): Building {
  const { [FACADE_ATTRIBUTE]: __, ...attributes } = building.attributes;
  if (!facades.length) return { ...building, attributes };
  return { ...building, attributes: { ...attributes, [FACADE_ATTRIBUTE]: 'reconstructed' }, facades };
}

/** The building with those of the facades that find a wall of their own on it. `warn` hears of each other one. */
export function fitFacades(
  building: Building,
  facades: AttachedFacade[],
  style: Style,
  warn: (message: string) => void,
): Building {
  const find = finderOf(building, style);
  const taken = new Set<Front | undefined>([undefined]);
  const fitting = facades.filter(({ at }) => {
    const isNew = taken.size < taken.add(find(at)).size;
    if (!isNew) {
      warn(
        `Building ${building.id} has no free plain wall at ${at.join(',')}, so the facade there is dropped; ` +
          'attach it with "cityloom reconstruct attach".',
      );
    }
    return isNew;
  });
  return withFacades(building, fitting);
}

function finderOf(building: Building, style: Style): (at: number[]) => Front | undefined {
  try {
    const plan = planOf(building, new Map());
    const fronts = takesStyle(building) ? frontsIn(blankOf(plan), style, []) : [];
    return (at) => frontAt(fronts, ...(toLocal(plan.frame, at, 2) as [number, number]));
  } catch (error) {
    if (error instanceof GeometryError) return () => undefined;
    throw error;
  }
}
