import { gunzipSync } from 'node:zlib';
import { derivedTileName, RECIPES_PREFIX, type Recipe } from '../detail/recipe.ts';
import { stylistFor } from '../detail/stylist.ts';
import { countTriangles } from '../geometry/mesh.ts';
import { DEPTH } from '../grammar/derive/run.ts';
import type { Style } from '../grammar/style.ts';
import { blankOf, dress } from '../lod/dress.ts';
import { planOf } from '../lod/plan.ts';
import { CityloomError, GeometryError } from '../model/errors.ts';
import { decodeRecord } from '../model/record.ts';
import { TILES_PREFIX } from '../model/source.ts';

/** What takes some 50 MB to derive, by the survey's estimate, which counts an asset as if it were an instance. */
const WORKER_TRIANGLES = { instanced: 150_000, plain: 75_000 };

/**
 * The keys of a recipe's tiles that a Worker should not derive. A build halves every tile that is too heavy, down to
 * single buildings, so only those need another look.
 */
export function heavyTilesOf(recipeKey: string, zippedRecipe: Uint8Array, zippedStyle?: Uint8Array): string[] {
  const { members, groups, settings, style: styleKey }: Recipe = JSON.parse(gunzipSync(zippedRecipe).toString());
  const { style } = stylistFor(styleKey, () => JSON.parse(gunzipSync(zippedStyle as Uint8Array).toString()));
  const keyOf = (group?: number): string =>
    TILES_PREFIX + derivedTileName(recipeKey.slice(RECIPES_PREFIX.length), group);
  const most = WORKER_TRIANGLES[settings.instancing ? 'instanced' : 'plain'];
  const isHeavy = (some: Recipe['members'], level: Level): boolean =>
    some.length === 1 && estimate(some[0], style, level) > most;
  const reliefs = groups.map((group) => group.map((i) => members[i]));
  return [
    ...(isHeavy(members, 'flatTriangles') ? [keyOf()] : []),
    ...reliefs.flatMap((some, group) => (isHeavy(some, 'triangles') ? [keyOf(group)] : [])),
  ];
}

type Level = 'flatTriangles' | 'triangles';

function estimate({ record, covers }: Recipe['members'][number], style: Style, level: Level): number {
  try {
    const { meshes, census } = dress(blankOf(planOf(decodeRecord(record), new Map())), style, covers, DEPTH.roof);
    return countTriangles(meshes) + census.finer()[level];
  } catch (error) {
    if (error instanceof CityloomError || error instanceof GeometryError) return Infinity;
    throw error;
  }
}
