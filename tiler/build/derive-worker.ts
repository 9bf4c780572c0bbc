import { gunzipSync } from 'node:zlib';
import { deriveTile } from '../detail/derive-tile.ts';
import type { Recipe } from '../detail/recipe.ts';
import type { DeriveRequest } from '../detail/source.ts';
import { stylistFor } from '../detail/stylist.ts';
import { gzip } from './resource.ts';

export interface DeriveResult {
  body?: Uint8Array;
  faults: string[];
}

/** The entry of a thread that derives tiles. */
export default async function deriveRequested(request: DeriveRequest): Promise<DeriveResult> {
  const { group, styleKey } = request;
  const recipe: Recipe = JSON.parse(gunzipSync(request.recipe).toString());
  if (group !== undefined && group >= recipe.groups.length) return { faults: [] };
  const stylist = stylistFor(styleKey, () => JSON.parse(gunzipSync(request.style as Uint8Array).toString()));
  const { glb, faults } = await deriveTile(recipe, group, stylist);
  return { body: gzip(glb), faults };
}
