import { errorOf, fitPlane, offsetOf, type Patch } from './plane.ts';
import type { Scatter } from './scatter.ts';

/** Joins neighbouring patches that one plane fits as well, such as the pieces of a sagging slope. */
export function mergeCoplanar(patches: Patch[], { points, neighbours, tolerance }: Scatter): Patch[] {
  const merged: Patch[] = [];
  for (const patch of patches.toSorted((a, b) => b.members.length - a.members.length)) {
    const allowed = Math.max(0.7 * tolerance, errorOf(patch.plane, points, patch.members));
    const own = new Set(patch.members);
    const isJoined = merged.some((host) => {
      if (Math.abs(offsetOf(host.plane, points, patch.members[0])) > 5 * tolerance) return false;
      if (errorOf(host.plane, points, patch.members) > 2 * allowed) return false;
      if (!host.members.some((i) => neighbours[i].some((j) => own.has(j)))) return false;
      const members = host.members.concat(patch.members);
      const plane = fitPlane(points, members);
      if (!plane || [host, patch].some((part) => errorOf(plane, points, part.members) > allowed)) return false;
      Object.assign(host, { plane, members });
      return true;
    });
    if (!isJoined) merged.push({ ...patch });
  }
  return merged;
}
