import type { Cesium3DTile, Cesium3DTileFeature } from 'cesium';
import { type Members, membersOf } from '../../tiler/content/members.ts';
import { messageOf } from '../../tiler/model/errors.ts';
import type { CityClient } from '../api.ts';
import { contentOf, tileNameOf } from '../scene/features.ts';
import { showMessage } from '../ui/status.ts';

/** Tells a look which buildings a feature stands for. It fetches the members of blocks when they are first needed. */
export class FeatureMembers {
  readonly #city: CityClient;
  readonly #onLoad: () => void;
  #asked = new Map<string, Promise<Members | undefined>>();
  #loaded = new Map<string, Members | undefined>();

  /** `onLoad` should set the looks again. */
  constructor(city: CityClient, onLoad: () => void) {
    this.#city = city;
    this.#onLoad = onLoad;
  }

  /** Nothing while a block's members are on their way. */
  idsOf(feature: Cesium3DTileFeature): string[] | undefined {
    const id = feature.getProperty('id');
    if (id !== undefined) return [id];
    const content = contentOf(feature);
    const tile = tileNameOf(content);
    if (!this.#asked.has(tile)) void this.#load(this.#namesFrom(content.tile));
    return this.#loaded.get(tile)?.[feature.featureId];
  }

  /** For a new revision. The old members serve until the new ones are here, so nothing blinks. */
  refresh(): void {
    this.#asked = new Map();
  }

  async #load(tiles: string[]): Promise<void> {
    const asked = this.#asked;
    try {
      await Promise.all(tiles.map((tile) => membersOf((key) => this.#city.bytes(key), tile, asked)));
      // The tiles above and below came along, and so have their colours in the first frame that shows them.
      const loaded = await Promise.all([...asked].map(async ([name, members]) => [name, await members] as const));
      if (asked !== this.#asked) return;
      this.#loaded = new Map([...this.#loaded, ...loaded].filter(([name]) => asked.has(name)));
      this.#onLoad();
    } catch (error) {
      showMessage(`Distant blocks cannot be coloured or filtered. ${messageOf(error)}`);
    }
  }

  /** Of a tile of blocks and those above it. */
  #namesFrom(tile: Cesium3DTile | undefined): string[] {
    if (!tile) return [];
    const own = tile.content?.featuresLength ? [tileNameOf(tile.content)] : [];
    return [...own, ...this.#namesFrom(tile.parent)];
  }
}
