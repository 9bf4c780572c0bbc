import type { Ring } from '../../model/building.ts';

export type Box = [west: number, south: number, east: number, north: number];

export function boxOfRings(rings: Ring[], margin = 0): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i++) {
      box[i % 2] = Math.min(box[i % 2], ring[i] - margin);
      box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], ring[i] + margin);
    }
  }
  return box;
}
