import { ascentOf, centreOf, heightAt, type Patch, type Plane, pitchOf } from '../planes/plane.ts';
import type { Scatter } from '../planes/scatter.ts';
import type { Frontier } from '../planes/territory.ts';

/** A node of the topology graph. */
export interface Slope {
  patch: Patch;
  pitch: number;
  ascent: number;
  /** Square metres, seen from above. */
  area: number;
  centre: [x: number, y: number, z: number];
  links: Map<Slope, Link>;
}

/** How two slopes meet: in a convex edge, a concave one, or at different heights. */
export interface Link {
  kind: 'ridge' | 'valley' | 'step';
  length: number;
}

/** A frontier's samples, parted into those along the planes' intersection and the rest. */
export function splitFrontier(
  samples: number[],
  first: Plane,
  second: Plane,
  step: number,
): [crease: number[], rest: number[]] {
  const gap = { a: first.a - second.a, b: first.b - second.b, c: first.c - second.c };
  const reach = 2 * step * Math.hypot(gap.a, gap.b);
  const parts: [number[], number[]] = [[], []];
  for (let i = 0; i < samples.length; i += 2) {
    parts[Math.abs(heightAt(gap, samples[i], samples[i + 1])) < reach ? 0 : 1].push(samples[i], samples[i + 1]);
  }
  return parts;
}

export function topologyOf(
  patches: Patch[],
  frontiers: Frontier[],
  { points, density }: Scatter,
  step: number,
): Slope[] {
  const slopes = patches.map((patch): Slope => {
    const pitch = pitchOf(patch.plane);
    const area = (patch.members.length / density) * Math.cos(pitch);
    return {
      patch,
      pitch,
      ascent: ascentOf(patch.plane),
      area,
      centre: centreOf(points, patch.members),
      links: new Map(),
    };
  });
  const isUnder = ({ centre: [x, y, z] }: Slope, { patch }: Slope): boolean => z < heightAt(patch.plane, x, y);
  for (const { patches: pair, samples } of frontiers) {
    const [first, second] = pair.map((index) => slopes[index]);
    const [crease] = splitFrontier(samples, first.patch.plane, second.patch.plane, step);
    const isCrease = crease.length >= Math.max(6, samples.length / 4);
    const bend = isUnder(first, second) && isUnder(second, first) ? 'ridge' : 'valley';
    const link: Link = { kind: isCrease ? bend : 'step', length: (step * (isCrease ? crease : samples).length) / 2 };
    first.links.set(second, link);
    second.links.set(first, link);
  }
  return slopes;
}

export function areaOf(slopes: Slope[]): number {
  return slopes.reduce((sum, { area }) => sum + area, 0);
}
