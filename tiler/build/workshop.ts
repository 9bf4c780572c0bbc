import type { Simplify } from '../../compression/simplify.ts';
import type { TileNode } from '../content/tileset.ts';
import type { TileSettings } from '../model/manifest.ts';
import type { Picture } from '../texture/patches.ts';
import { adopt, type BakedTile } from './bake-tile.ts';
import type { JobResult } from './job.ts';

/** The tools of a district's job, and the lists that take what it makes. */
export interface Workshop extends Pick<JobResult, 'tiles' | 'recipes' | 'planned'> {
  settings: TileSettings;
  styleKey?: string;
  facadeTextures?: ReadonlyMap<string, Uint8Array>;
  simplify: Simplify;
  pictures: ReadonlyMap<string, Picture>;
}

export function keep({ node, tile }: BakedTile, children: TileNode[], { tiles }: Workshop): TileNode {
  tiles.push(tile);
  return adopt(node, children);
}
