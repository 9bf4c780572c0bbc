import { type CitySource, readManifest } from '../model/source.ts';
import { type DerivedTile, parseDerivedKey } from './recipe.ts';

/** One tile to derive. Plain data, gzipped as the city stores it, so that it can go to another thread unread. */
export interface DeriveRequest {
  recipe: Uint8Array;
  group?: number;
  /** Both are absent in a city without a style. */
  styleKey?: string;
  style?: Uint8Array;
}

/** Gives the gzipped tile, or nothing if the recipe has no such group. */
export type Deriver = (request: DeriveRequest) => Promise<Uint8Array | undefined>;

/** A city in which derived tiles are read like stored ones. Requests for a tile that is under way share its work. */
export function withDerivedTiles(stored: CitySource, deriver: Deriver): CitySource {
  const underWay = new Map<string, Promise<Uint8Array | undefined>>();
  let styleKey: string | undefined;

  async function derive({ recipeKey, group }: DerivedTile): Promise<Uint8Array | undefined> {
    const recipe = await stored.get(recipeKey);
    if (!recipe) return undefined;
    styleKey ??= (await readManifest(stored)).style?.key ?? '';
    if (!styleKey) return deriver({ recipe, group });
    const style = await stored.get(styleKey);
    return style && deriver({ recipe, group, styleKey, style });
  }

  return {
    get(key) {
      const tile = parseDerivedKey(key);
      if (!tile) return stored.get(key);
      const work = underWay.get(key) ?? derive(tile).finally(() => underWay.delete(key));
      underWay.set(key, work);
      return work;
    },
  };
}
