import { deriveTile } from '../../../tiler/detail/derive-tile.ts';
import type { Recipe } from '../../../tiler/detail/recipe.ts';
import type { DeriveRequest } from '../../../tiler/detail/source.ts';
import { stylistFor } from '../../../tiler/detail/stylist.ts';
import { gunzip } from '../../../tiler/model/source.ts';
import { Turns } from './turns.ts';

/** For tiles and models alike, as the largest of each would not fit together. One that waits holds little. */
export const meshTurns = new Turns(64);

/** Derives a tile in this isolate, when its turn comes. */
export function deriveInTurn({
  recipe: zipped,
  group,
  styleKey,
  style,
}: DeriveRequest): Promise<Uint8Array | undefined> {
  return meshTurns.run(async () => {
    const recipe: Recipe = JSON.parse(await textOf(zipped));
    if (group !== undefined && group >= recipe.groups.length) return undefined;
    const bundle = style ? await textOf(style) : '';
    const stylist = stylistFor(styleKey, () => JSON.parse(bundle));
    const { glb, faults } = await deriveTile(recipe, group, stylist);
    for (const fault of faults) console.warn(fault);
    const stream = new Blob([glb as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new CompressionStream('gzip'));
    return new Uint8Array(await new Response(stream).arrayBuffer());
  });
}

async function textOf(zipped: Uint8Array): Promise<string> {
  return new TextDecoder().decode(await gunzip(zipped));
}
