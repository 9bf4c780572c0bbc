import type { Membership } from '../content/members.ts';
import { byTimes, encodeBundles } from './bundles.ts';
import { Inheritance } from './inheritance.ts';
import { Means } from './means.ts';
import type { Pace } from './pace.ts';
import { hashOf, type Layout, type Ledger, type Link, type Stacks, stackOf } from './stacks.ts';
import type { TileTree } from './tile-tree.ts';

const SIGNATURE_BITS = 64;

/** Where sheets are being made. The ledger's links grow as they are. */
export interface Site {
  stacks: Stacks;
  ledger: Ledger;
  tree: TileTree;
  pace: Pace;
}

/**
 * Gives a tile of blocks its sheets, once the tiles below it have theirs. A block with the same members as one in the
 * tile's `old` stack, or in one that has `gone` out of use, keeps that one's column.
 */
export async function layBlocks(site: Site, tile: string, old?: Link, gone: [string, Layout][] = []): Promise<Link> {
  const { stacks, ledger, tree, pace } = site;
  const below = (tree.blocks.get(tile) ?? []).map((child) => ledger.links[child].stack);
  const basis = hashOf(tree.storedMembershipOf(tile), ...below);
  if (old?.basis === basis) return old;

  const layout: Layout = { kind: 'blocks', keys: signaturesOf(tree.membershipOf(tile), below, site) };
  const stack = stackOf(layout);
  if (stacks.has(stack)) return { stack, basis };
  const inheritance = new Inheritance(stacks, layout, old ? [[old.stack, stacks.layout(old.stack)], ...gone] : gone);
  const means = new Means(stacks, ledger, tree, tile, inheritance.missing);
  await stacks.write(layout, ledger, async (window) => {
    await pace();
    const { whole, loose } = inheritance.within(window, ledger.quanta.blocks);
    return [...whole, ...encodeBundles(byTimes([...loose, ...means.within(window)]), ledger.quanta.blocks)];
  });
  return { stack, basis };
}

/**
 * A block's signature is the sum of its members' hashes, and so follows from those of the level below. It is empty if no
 * member has the series. Blocks with the same members are numbered, so that each key is one column's.
 */
function signaturesOf({ ids, tiles, features }: Membership, below: string[], { stacks, ledger }: Site): string[] {
  const inSeries = new Set(ids.length ? below.flatMap((stack) => stacks.layout(stack).keys) : []);
  const shapes = [
    ...ids.map((id) => (inSeries.has(id) ? hashOf(id) : '')),
    ...tiles.flatMap((tile) => stacks.layout(ledger.links[tile].stack).keys),
  ].map((key) => BigInt(`0x0${key.split('.')[0]}`));
  const seen = new Map<bigint, number>();
  return features.map((positions) => {
    const sum = BigInt.asUintN(
      SIGNATURE_BITS,
      positions.reduce((total, at) => total + shapes[at], 0n),
    );
    seen.set(sum, (seen.get(sum) ?? 0) + 1);
    return sum ? `${sum.toString(16)}.${seen.get(sum)}` : '';
  });
}
