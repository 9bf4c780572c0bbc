import type { Column } from './bundles.ts';
import { lastUpTo, openBundle } from './sheet-format.ts';
import type { Ledger, Stacks } from './stacks.ts';
import type { TileTree } from './tile-tree.ts';

/** For the positions of some features or columns, the blocks that each counts towards. */
type Shares = Map<number, Set<number>>;

/** The means of some of a tile's blocks. They come from the buildings' own columns, so no level adds to the error. */
export class Means {
  readonly #blocks: number[];
  /** By the stack of each mass tile that has a member. */
  readonly #shares = new Map<string, Shares>();
  readonly #stacks: Stacks;
  readonly #ledger: Ledger;
  readonly #tree: TileTree;

  constructor(stacks: Stacks, ledger: Ledger, tree: TileTree, tile: string, blocks: number[]) {
    this.#blocks = blocks;
    this.#stacks = stacks;
    this.#ledger = ledger;
    this.#tree = tree;
    if (blocks.length) this.#descend(tile, new Map(blocks.map((feature, block) => [feature, new Set([block])])));
  }

  within(window: number): Column[] {
    if (!this.#blocks.length) return [];
    const times = this.#stacks.frames(window);
    const sums = new Float64Array(this.#blocks.length * times.length);
    const counts = new Uint32Array(sums.length);
    for (const [stack, shares] of this.#shares) {
      for (const bundle of this.#stacks.bundles(stack, window)) {
        if (!bundle.columns.some((at) => shares.has(at))) continue;
        const opened = openBundle(bundle, this.#ledger.quanta.mass);
        const rows = Int32Array.from(times, (time) => lastUpTo(opened.times, time));
        for (const [i, at] of bundle.columns.entries()) {
          const blocks = shares.get(at);
          if (!blocks) continue;
          const values = opened.column(i);
          for (const block of blocks) accumulate(values, rows, sums, counts, block * times.length);
        }
      }
    }
    for (let i = 0; i < sums.length; i++) sums[i] /= counts[i];
    return this.#blocks.map((at, i) => ({
      at,
      times,
      values: sums.subarray(i * times.length, (i + 1) * times.length),
    }));
  }

  /** Hands the features' shares down, level by level, to the columns of the mass tiles. */
  #descend(tile: string, shares: Shares): void {
    const { ids, tiles, features } = this.#tree.membershipOf(tile);
    const ofShapes: Shares = new Map();
    for (const [feature, blocks] of shares) for (const shape of features[feature]) share(ofShapes, shape, blocks);

    const ofIds = new Map<string, Set<number>>();
    for (const [shape, blocks] of ofShapes) if (shape < ids.length) share(ofIds, ids[shape], blocks);
    for (const mass of this.#tree.blocks.get(tile) ?? []) {
      if (this.#tree.blocks.has(mass) || !ofIds.size) continue;
      const ofColumns = pick(this.#keysOf(mass), (id) => ofIds.get(id));
      if (ofColumns.size) this.#shares.set(this.#ledger.links[mass].stack, ofColumns);
    }

    let first = ids.length;
    for (const below of tiles) {
      const keys = this.#keysOf(below);
      const ofFeatures = pick(keys, (_, feature) => ofShapes.get(first + feature));
      if (ofFeatures.size) this.#descend(below, ofFeatures);
      first += keys.length;
    }
  }

  #keysOf(tile: string): string[] {
    return this.#stacks.layout(this.#ledger.links[tile].stack).keys;
  }
}

/** A set is shared until it has to grow, as most buildings are in one block. */
function share<Key>(shares: Map<Key, Set<number>>, key: Key, blocks: Set<number>): void {
  const earlier = shares.get(key);
  shares.set(key, earlier && earlier !== blocks ? new Set([...earlier, ...blocks]) : blocks);
}

function pick(keys: string[], blocksOf: (key: string, at: number) => Set<number> | undefined): Shares {
  const shares: Shares = new Map();
  for (const [at, key] of keys.entries()) {
    const blocks = blocksOf(key, at);
    if (blocks) shares.set(at, blocks);
  }
  return shares;
}

function accumulate(values: Float64Array, rows: Int32Array, sums: Float64Array, counts: Uint32Array, at: number): void {
  for (let frame = 0; frame < rows.length; frame++) {
    const value = rows[frame] < 0 ? NaN : values[rows[frame]];
    if (Number.isNaN(value)) continue;
    sums[at + frame] += value;
    counts[at + frame]++;
  }
}
