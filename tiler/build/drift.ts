import Flatbush from 'flatbush';
import type { LocalFrame } from '../geo/local-frame.ts';
import { liftTo, type Prism } from '../geometry/prism.ts';
import { polygonArea } from '../geometry/ring.ts';
import { farthestFromPrisms } from '../lod/deviation.ts';
import { type PackedPrism, unpackPrism } from './massing.ts';

/** A deviation is a 95th percentile, so this share of changed buildings does not make it untrue. */
const MAX_SHARE = 0.05;

/** How the buildings' prisms differ between two times. It is the net change, so small steps add up in it. */
export interface Drift {
  gone: PackedPrism[];
  come: PackedPrism[];
}

export const NO_DRIFT: Drift = { gone: [], come: [] };

/** A prism that went and came back, or came and went, is in neither list. */
export function sumOfDrifts(drifts: Drift[]): Drift {
  const counts = new Map<PackedPrism, number>();
  for (const { gone, come } of drifts) {
    for (const prism of gone) counts.set(prism, (counts.get(prism) ?? 0) - 1);
    for (const prism of come) counts.set(prism, (counts.get(prism) ?? 0) + 1);
  }
  const sum: Drift = { gone: [], come: [] };
  for (const [prism, count] of counts) {
    for (let i = 0; i < Math.abs(count); i++) sum[count < 0 ? 'gone' : 'come'].push(prism);
  }
  return sum;
}

/** Whether a tile of blocks may stay as it is: few of its buildings have changed, and none by over its deviation. */
export function isTolerable(drift: Drift, tile: { frame: LocalFrame; deviation: number }, buildings: number): boolean {
  if (Math.max(drift.gone.length, drift.come.length) > MAX_SHARE * buildings) return false;
  const [gone, come] = [drift.gone, drift.come].map((some) => some.map((prism) => unpackPrism(prism, tile.frame)));
  return areNear(gone, come, tile.deviation) && areNear(come, gone, tile.deviation);
}

/** Whether each prism's roof is near others of its colours, unless it is too small to be missed. */
function areNear(prisms: Prism[], others: Prism[], metres: number): boolean {
  const large = prisms.filter(
    ({ polygon, base, top }) => Math.max(Math.sqrt(polygonArea(polygon)), top - base) > metres,
  );
  if (!large.length || !others.length) return !large.length;
  const index = new Flatbush(others.length);
  for (const other of others) index.add(...boxOf(other, 0));
  index.finish();
  return large.every((prism) => {
    const alike = index
      .search(...boxOf(prism, metres))
      .map((i) => others[i])
      .filter(({ wallColour, roofColour }) => wallColour === prism.wallColour && roofColour === prism.roofColour);
    return farthestFromPrisms(liftTo(prism.polygon.flat(), prism.top), alike) <= metres;
  });
}

export function boxOf({ polygon: [ring] }: Prism, margin: number): [number, number, number, number] {
  const box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [i, value] of ring.entries()) {
    box[i % 2] = Math.min(box[i % 2], value - margin);
    box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], value + margin);
  }
  return box;
}
