import Flatbush from 'flatbush';
import { liftTo, type Prism } from '../geometry/prism.ts';
import { polygonArea } from '../geometry/ring.ts';
import { type Block, blockOf, type Merger, merge, planMerger, prismOfBlock } from './block.ts';
import { deviationOfTile, farthestFromPrisms } from './deviation.ts';
import { simplifyPrism } from './mass.ts';

const NEIGHBOURS = 5;
/** The share of the blocks that may merge in one round. Less would follow the cheapest order more closely. */
const ROUND_SHARE = 0.25;

export interface MergedBlocks {
  prisms: Prism[];
  /** For each of them, the positions of the prisms that it stands for. */
  sources: number[][];
  /** Metres by which the result misses the prisms that it was made from. */
  deviation: number;
}

/**
 * Merges neighbouring prisms into `count` blocks, always those whose merger changes the picture least:
 * a terrace first, then both sides of a yard, then across streets. Towers and landmarks stay themselves longest.
 */
export function mergeBlocks(prisms: Prism[], count: number): MergedBlocks {
  let blocks = prisms.map(blockOf);
  while (blocks.length > Math.max(count, 1)) {
    blocks = mergeCheapest(blocks, Math.min(blocks.length - count, Math.ceil(blocks.length * ROUND_SHARE)));
  }
  const groups = blocks.filter(({ members }) => members.length > 1);
  const merged = groups.map(prismOfBlock);
  const positions = new Map(prisms.map((prism, at) => [prism, at]));
  const sourcesOf = (members: Prism[]): number[] => members.map((member) => positions.get(member) as number);
  const sources = groups.map(({ members }) => sourcesOf(members));
  const deviations = groups.map((group, i) => deviationOfBlock(merged[i], group.members));

  // Lone prisms keep their outline, but with no more care than the blocks around them get.
  const tolerance = groups.length ? deviationOfTile(deviations) / 2 : 0;
  for (const { members } of blocks) {
    if (members.length > 1) continue;
    const simplified = simplifyPrism(members[0], tolerance);
    merged.push(...simplified);
    sources.push(...simplified.map(() => sourcesOf(members)));
    deviations.push(farthestFromPrisms(roofCorners(members[0]), simplified));
  }
  return { prisms: merged, sources, deviation: deviationOfTile(deviations) };
}

function mergeCheapest(blocks: Block[], mergers: number): Block[] {
  const next: (Block | undefined)[] = [...blocks];
  let left = mergers;
  for (const { a, b, merger } of candidatesOf(blocks).sort((x, y) => x.merger.change - y.merger.change)) {
    if (next[a] !== blocks[a] || next[b] !== blocks[b]) continue;
    next[a] = merge(blocks[a], blocks[b], merger);
    next[b] = undefined;
    if (--left === 0) break;
  }
  return next.filter((block) => block !== undefined);
}

/** Each block's best merger among its nearest neighbours. */
function candidatesOf(blocks: Block[]): { a: number; b: number; merger: Merger }[] {
  const index = new Flatbush(blocks.length);
  for (const { corners: c } of blocks) {
    index.add(
      Math.min(c[0], c[2], c[4], c[6]),
      Math.min(c[1], c[3], c[5], c[7]),
      Math.max(c[0], c[2], c[4], c[6]),
      Math.max(c[1], c[3], c[5], c[7]),
    );
  }
  index.finish();
  return blocks.map((block, a) => {
    const [x, y] = [0, 1].map((axis) => (block.corners[axis] + block.corners[4 + axis]) / 2);
    return index
      .neighbors(x, y, NEIGHBOURS, Infinity, (b) => b !== a)
      .map((b) => ({ a, b, merger: planMerger(block, blocks[b]) }))
      .reduce((best, candidate) => (candidate.merger.change < best.merger.change ? candidate : best));
  });
}

/** Measured both ways: what the block fills in, and what it cuts off. */
function deviationOfBlock(block: Prism, members: Prism[]): number {
  let deviation = farthestFromPrisms(roofGrid(block), members);
  for (const member of members) {
    // A house that vanishes changes the picture by its own size, however far away the block is.
    const size = Math.max(Math.sqrt(polygonArea(member.polygon)), member.top - member.base);
    deviation = Math.max(deviation, Math.min(farthestFromPrisms(roofCorners(member), [block]), size));
  }
  return deviation;
}

function roofCorners({ polygon, top }: Prism): number[] {
  return liftTo(polygon[0], top);
}

/** Three by three points on a box's roof. */
function roofGrid({ polygon: [c], top }: Prism): number[] {
  const points: number[] = [];
  for (let u = 0; u <= 1; u += 0.5) {
    for (let v = 0; v <= 1; v += 0.5) {
      points.push(c[0] + u * (c[2] - c[0]) + v * (c[6] - c[0]), c[1] + u * (c[3] - c[1]) + v * (c[7] - c[1]), top);
    }
  }
  return points;
}
