import { SHARPEST_ROUND_TURN } from '../round.ts';
import { normalize } from '../vector.ts';
import type { Centre } from './centre.ts';
import { addPoint, type Curved } from './shell.ts';

const SMOOTH = Math.cos(SHARPEST_ROUND_TURN);

/** A level of a lofted surface: the base's scale and height there, and how fast each is changing. */
export type Tier = [scale: number, z: number, scaleRate: number, zRate: number];

/** A ray of the base, with the base's outward normal there. A crease has two. */
interface Rib {
  corner: number;
  nx: number;
  ny: number;
}

/**
 * A smooth surface through copies of a star-shaped loop, scaled about a centre. The first tier is the loop itself,
 * and the last its tip. Above the first, only the corners that `keeps` picks go on.
 */
export function loft(
  points: number[],
  base: number[],
  { x, y }: Pick<Centre, 'x' | 'y'>,
  tiers: Tier[],
  keeps: (corner: number) => boolean = () => true,
): Curved {
  const curved: Curved = { vertices: [], normals: [], indices: [] };
  const addVertex = (point: number, { corner, nx, ny }: Rib, [, , scaleRate, zRate]: Tier): number => {
    const reach = (points[3 * corner] - x) * nx + (points[3 * corner + 1] - y) * ny;
    curved.normals.push(...normalize([nx * zRate, ny * zRate, -scaleRate * reach]));
    return curved.vertices.push(point) - 1;
  };
  const [foot, ...upper] = tiers;
  const tip = addPoint(points, x, y, tiers[tiers.length - 1][1]);
  const kept = base.filter(keeps);
  // For each kept corner, the vertices up its rib: on the side of the edge that arrives, and of the one that leaves.
  const columns = kept.map((corner, i) => {
    const [east, north] = [points[3 * corner] - x, points[3 * corner + 1] - y];
    const above = upper.map(([scale, z]) => (scale ? addPoint(points, x + scale * east, y + scale * north, z) : tip));
    const ribs = ribsAt(points, kept[(i || kept.length) - 1], corner, kept[(i + 1) % kept.length]);
    return ribs.map((rib) => [corner, ...above].map((point, tier) => addVertex(point, rib, tiers[tier])));
  });
  let position = base.indexOf(kept[0]);
  const following = (step: number): number => base[(position + step) % base.length];
  columns.forEach((column, i) => {
    const left = column[column.length - 1];
    const [right] = columns[(i + 1) % columns.length];
    let from = left[0];
    for (position++; !keeps(following(0)); position++) {
      const [rib] = ribsAt(points, kept[i], following(0), kept[(i + 1) % kept.length]);
      const to = addVertex(rib.corner, rib, foot);
      curved.indices.push(from, to, left[1]);
      from = to;
    }
    for (let tier = 1; tier < tiers.length; tier++) {
      curved.indices.push(tier > 1 ? left[tier - 1] : from, right[tier - 1], left[tier]);
      if (tier < tiers.length - 1) curved.indices.push(right[tier - 1], right[tier], left[tier]);
    }
  });
  return curved;
}

function ribsAt(points: number[], before: number, corner: number, after: number): Rib[] {
  const outward = (from: number, to: number): number[] =>
    normalize([points[3 * to + 1] - points[3 * from + 1], points[3 * from] - points[3 * to], 0]);
  const [[ax, ay], [bx, by]] = [outward(before, corner), outward(corner, after)];
  if (ax * bx + ay * by < SMOOTH) {
    return [
      { corner, nx: ax, ny: ay },
      { corner, nx: bx, ny: by },
    ];
  }
  const [nx, ny] = normalize([ax + bx, ay + by, 0]);
  return [{ corner, nx, ny }];
}
