import Flatbush from 'flatbush';
import { MEMBERSHIP_VERSION, type Membership } from '../content/members.ts';
import { distanceToPrism, type Prism } from '../geometry/prism.ts';
import { containsPoint } from '../geometry/ring.ts';
import { boxOf } from './drift.ts';
import type { Massing } from './job.ts';
import { type PackedMassing, type PackedPrism, unpackPrism } from './massing.ts';
import { gzip } from './resource.ts';

/** Boxes along the axes only hint at which turned block is the nearest. */
const CANDIDATES = 8;

/** `features` holds positions among the prisms of all of `below`. */
export function encodeMembership(below: Pick<Massing, 'ids' | 'tile'>[], features: number[][]): Uint8Array {
  const membership: Membership = {
    version: MEMBERSHIP_VERSION,
    ids: below.flatMap(({ ids }) => ids ?? []),
    tiles: below.flatMap(({ tile }) => tile ?? []),
    features,
  };
  return gzip(JSON.stringify(membership));
}

/**
 * The features of a tile of blocks that stays while the shapes beneath it change. A shape that is as it was keeps its
 * blocks. Any other joins the nearest block, and any that it covers and that would be left empty.
 */
export function regroup(
  blocks: PackedMassing,
  old: number[][],
  before: PackedPrism[],
  after: PackedPrism[],
): number[][] {
  const places = new Map<PackedPrism, number[]>();
  for (const [at, prism] of after.entries()) if (!places.get(prism)?.push(at)) places.set(prism, [at]);
  const heirs = before.map((prism) => places.get(prism)?.shift());
  const features = old.map((positions) => positions.flatMap((at) => heirs[at] ?? []));
  const newcomers = [...places.values()].flat();
  if (!newcomers.length) return features;

  const prisms = blocks.prisms.map((prism) => unpackPrism(prism, blocks.frame));
  const index = new Flatbush(prisms.length);
  for (const prism of prisms) index.add(...boxOf(prism, 0));
  index.finish();
  const wasEmptied = features.map(({ length }) => length === 0);
  for (const at of newcomers) {
    const shape = unpackPrism(after[at], blocks.frame);
    const [x, y] = middleOf(shape);
    const distanceTo = (block: number): number => distanceToPrism(prisms[block], x, y, shape.top);
    const [nearest] = index.neighbors(x, y, CANDIDATES).sort((a, b) => distanceTo(a) - distanceTo(b));
    const covered = index
      .search(...boxOf(shape, 0))
      .filter((block) => wasEmptied[block] && containsPoint(shape.polygon, ...middleOf(prisms[block])));
    for (const block of new Set([nearest, ...covered])) features[block].push(at);
  }
  return features;
}

function middleOf(prism: Prism): [x: number, y: number] {
  const [west, south, east, north] = boxOf(prism, 0);
  return [(west + east) / 2, (south + north) / 2];
}
