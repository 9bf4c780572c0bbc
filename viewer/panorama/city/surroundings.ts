import { length, subtract, type Vector3 } from '../../../tiler/geometry/vector.ts';
import { tileResource } from '../../scene/tile-resource.ts';
import type { Mesh } from '../scene.ts';
import type { Anchor } from './anchor.ts';
import { type ChosenTile, chooseTiles, type Eye, type TileJson } from './choose-tiles.ts';
import { tileMeshes } from './tile-meshes.ts';

/**
 * Angles under which a geometric error may be seen, from a quick sketch to the finest. An error is five times a tile's
 * deviation, so the last keeps shapes true to a pixel in a circle of 2,500.
 */
const DETAIL = [1 / 4, 1 / 20, 1 / 40, 1 / 80];
const REQUESTS_AT_ONCE = 4;

/** How far to walk before detail that did not fit is tried again. */
const RETRY_METRES = 40;

/** So many pixels of a texture take about as much memory as a triangle. */
const PIXELS_A_TRIANGLE = 40;

/** The streamed tiles of one revision, as meshes. Those in use are kept for the next step. */
export class Surroundings {
  readonly #url: string;
  readonly #anchor: Anchor;
  readonly #budget: number;
  readonly #roots = new Map<string, TileJson>();
  readonly #tiles = new Map<string, Mesh[]>();
  /** The index of the finest detail that fitted last time. */
  #detail = 0;
  /** Where the next finer one last did not. */
  #fullAt: Vector3 | undefined;

  constructor(tilesetUrl: string, anchor: Anchor, budget: number) {
    this.#url = new URL(tilesetUrl, location.href).href;
    this.#anchor = anchor;
    this.#budget = budget;
  }

  /** Yields ever finer versions of the buildings around the eye, as long as they fit the budget of triangles. */
  async *load(eye: Eye, signal: AbortSignal): AsyncGenerator<Mesh[]> {
    const here = this.#anchor.place(eye, eye.height);
    let shown: ChosenTile[] | undefined;
    for (let detail = this.#detail; detail in DETAIL; ) {
      if (shown && this.#fullAt && length(subtract(here, this.#fullAt)) < RETRY_METRES) break;
      const tiles = await chooseTiles(this.#url, (url) => this.#readRoot(url), eye, DETAIL[detail]);
      if (await this.#loadTiles(tiles, detail === 0 ? Number.POSITIVE_INFINITY : this.#budget, signal)) {
        shown = tiles;
        this.#detail = detail++;
        yield tiles.flatMap(({ url }) => this.#tiles.get(url) ?? []);
      } else {
        this.#fullAt = here;
        if (!shown) detail--;
      }
    }
    const inUse = new Set(shown?.map(({ url }) => url));
    for (const url of this.#tiles.keys()) if (!inUse.has(url)) this.#tiles.delete(url);
  }

  async #readRoot(url: string): Promise<TileJson> {
    const root = this.#roots.get(url) ?? JSON.parse(new TextDecoder().decode(await fetchBytes(url))).root;
    this.#roots.set(url, root);
    return root;
  }

  /** Whether they fit. It stops as soon as they do not. */
  async #loadTiles(tiles: ChosenTile[], budget: number, signal: AbortSignal): Promise<boolean> {
    const queue = tiles.values();
    let triangles = 0;
    const work = async (): Promise<void> => {
      for (const { url, origin } of queue) {
        if (triangles > budget || signal.aborted) return;
        const meshes = this.#tiles.get(url) ?? (await tileMeshes(await fetchBytes(url), origin, this.#anchor));
        this.#tiles.set(url, meshes);
        for (const mesh of meshes) triangles += weightOf(mesh);
      }
    };
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, work));
    signal.throwIfAborted();
    return triangles <= budget;
  }
}

function weightOf({ indices, texture }: Mesh): number {
  const { width = 0, height = 0 } = texture?.levels[0] ?? {};
  return indices.length / 3 + (width * height) / PIXELS_A_TRIANGLE;
}

async function fetchBytes(url: string): Promise<Uint8Array> {
  try {
    return new Uint8Array((await tileResource(url).fetchArrayBuffer()) as ArrayBuffer);
  } catch (cause) {
    throw new Error('Some of the buildings could not be loaded; take a step to try again.', { cause });
  }
}
