import { frameAround } from '../geo/local-frame.ts';
import { extrudePrisms, reframePrism } from '../geometry/prism.ts';
import { mergeBlocks } from '../lod/merge-blocks.ts';
import { emptyBounds, includePoint } from '../model/bounds.ts';
import { bakeTile, MAX_TILE_BYTES } from './bake-tile.ts';
import { type BlocksJob, emptyResult, type JobResult } from './job.ts';
import { encodeMembership } from './membership.ts';

const MAX_BLOCKS = 3200;
/** A level has at most this share of the shapes of the one below, or it would not be worth its request. */
const BLOCKS_SHARE = 0.4;
/** The grid of a blocks tile is this share of its deviation: too fine to see, and far cheaper than centimetres. */
const STEP_SHARE = 1 / 20;
const MIN_STEP = 0.2;

export async function tileBlocks({ area, massings, settings }: BlocksJob): Promise<JobResult> {
  const centres = emptyBounds();
  for (const massing of massings) includePoint(centres, massing.frame.lon, massing.frame.lat, 0);
  const frame = frameAround(centres);
  const below = massings.flatMap((massing) => massing.prisms.map((prism) => reframePrism(prism, massing.frame, frame)));
  const deviationBelow = Math.max(...massings.map(({ deviation }) => deviation));

  for (let count = Math.min(Math.ceil(below.length * BLOCKS_SHARE), MAX_BLOCKS); ; count = Math.floor(count * 0.7)) {
    const { prisms, sources, deviation: added } = mergeBlocks(below, count);
    // The two levels miss in unrelated places, so their deviations add as independent errors do.
    const deviation = Math.hypot(deviationBelow, added);
    const content = {
      placed: prisms.map((prism) => ({ meshes: [extrudePrisms([prism])], frame })),
      blocks: { area, heights: prisms.map(({ base, top }) => top - base) },
      step: Math.max(added * STEP_SHARE, MIN_STEP),
    };
    const { node, tile } = await bakeTile('blocks', content, deviation, settings);
    if (tile.body.length > MAX_TILE_BYTES && count > 1) continue;
    const massing = { frame, prisms, deviation, tile: tile.name };
    return { ...emptyResult(), nodes: [node], tiles: [tile], massing, membership: encodeMembership(massings, sources) };
  }
}
