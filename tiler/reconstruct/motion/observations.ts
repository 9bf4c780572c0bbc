import { KdTree } from '../points/kd-tree.ts';
import { estimateNormals } from '../points/normals.ts';
import { sampleSurface, thinCloud } from '../points/sample.ts';
import { type Box, boxOf, type Cloud, dotAt, pickPoints, type Scan } from '../points/scan.ts';

/** A frame as the tracker sees it: a fair sample of its points, of which every beginning is one too. */
export interface Observations extends Required<Cloud> {
  /** Whether the normals point to the same side as the reference's. Otherwise only their lines count. */
  isOriented: boolean;
}

/** For each of the patches' points. */
const OBSERVED_POINTS = 2;
/** More points would make neighbourhoods so small that noise turns their planes. */
const POINTS_FOR_NORMALS = 20_000;
/** The share of normals that must point to one side of the tracked surface for their sign to be trusted. */
const CONSENSUS = 0.65;
/** Points farther than this from the subject's box are scenery, which would crowd it out of the sample. */
const MARGIN = 0.15;

/** `expected` is where the surface is thought to be. It tells which way the frame's normals point. */
export function observe(frame: Scan, expected: Required<Cloud>): Observations {
  const count = (OBSERVED_POINTS * expected.positions.length) / 3;
  const points = frame.triangles.length ? sampleSurface(frame, 2 * count) : frame;
  const cloud = thinCloud(crop(points, boxOf(expected.positions)), POINTS_FOR_NORMALS);
  const positions = cloud.positions.slice(0, 3 * count);
  const normals = cloud.normals?.slice(0, positions.length);
  const known = normals?.reduce((sum, value) => sum + value * value, 0) ?? 0;
  if (!normals || known < 0.5 * (positions.length / 3)) {
    return { positions, normals: estimateNormals(cloud.positions, positions), isOriented: false };
  }
  const tree = new KdTree(expected.positions);
  let [outwards, total] = [0, 0];
  for (let i = 0; i < positions.length / 3; i++) {
    const cosine = dotAt(normals, i, expected.normals, tree.nearest(positions, i)[0]);
    if (cosine > 0) outwards += cosine ** 2;
    total += cosine ** 2;
  }
  return {
    positions,
    normals: outwards < total / 2 ? normals.map((value) => -value) : normals,
    isOriented: Math.max(outwards, total - outwards) > CONSENSUS * total,
  };
}

function crop({ positions, normals }: Cloud, { min, max }: Box): Cloud {
  const isNear = (i: number): boolean =>
    min.every(
      (least, axis) => positions[3 * i + axis] > least - MARGIN && positions[3 * i + axis] < max[axis] + MARGIN,
    );
  const kept = new Uint32Array(positions.length / 3).map((_, i) => i).filter(isNear);
  return { positions: pickPoints(positions, kept), normals: normals && pickPoints(normals, kept) };
}
