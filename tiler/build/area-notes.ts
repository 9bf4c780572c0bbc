import type { TileNode } from '../content/tileset.ts';
import { RECIPES_PREFIX } from '../detail/recipe.ts';
import type { LocalFrame } from '../geo/local-frame.ts';
import { LEVELS, type LevelTotals } from '../model/manifest.ts';
import { TILES_PREFIX } from '../model/source.ts';
import type { Shelf } from '../store/shelf.ts';
import type { Drift } from './drift.ts';
import type { JobResult } from './job.ts';
import type { PackedMassing } from './massing.ts';
import type { Area } from './partition.ts';
import { gzip, readJson } from './resource.ts';

const AREAS = 'areas/';
const MASSINGS = 'massings/';

/** What a city file remembers of an area's job, so that an update need not run it again. */
export interface AreaNote {
  nodes: TileNode[];
  levels: LevelTotals[];
  /** Of its tiles and recipes. */
  keys: string[];
  /** The names of the areas that it was made from. */
  children: string[];
  /** Absent if it shows nothing. */
  shown?: { frame: LocalFrame; deviation: number };
  /** The changes beneath a tile of blocks that it does not show. */
  drift: Drift;
}

export function nameOf({ kind, range }: Area): string {
  return `${kind}-${range.first}-${range.bits}`;
}

export function noteOf(area: Area, { nodes, tiles, planned, recipes, massing }: JobResult, drift: Drift): AreaNote {
  const sizes = [
    ...tiles.map(({ level, triangles, body }) => ({ level, triangles, bytes: body.length })),
    ...planned.map((tile) => ({ ...tile, bytes: 0 })),
  ];
  return {
    nodes,
    levels: sumOfLevels(sizes.map((size) => ({ ...size, tiles: 1, largestTileBytes: size.bytes }))),
    keys: [...tiles.map(({ name }) => TILES_PREFIX + name), ...recipes.map(({ name }) => RECIPES_PREFIX + name)],
    children: area.children.map(nameOf),
    shown: massing && { frame: massing.frame, deviation: massing.deviation },
    drift,
  };
}

/** One entry for each level that has tiles, from coarse to fine. */
export function sumOfLevels(all: LevelTotals[]): LevelTotals[] {
  const sums = LEVELS.map((level) => ({ level, tiles: 0, triangles: 0, bytes: 0, largestTileBytes: 0 }));
  for (const { level, tiles, triangles, bytes, largestTileBytes } of all) {
    const sum = sums[LEVELS.indexOf(level)];
    sum.tiles += tiles;
    sum.triangles += triangles;
    sum.bytes += bytes;
    sum.largestTileBytes = Math.max(sum.largestTileBytes, largestTileBytes);
  }
  return sums.filter(({ tiles }) => tiles > 0);
}

/** The areas' notes in a city file. Massings lie apart, as they are large and seldom needed. */
export class AreaNotes {
  readonly #shelf: Shelf;

  constructor(shelf: Shelf) {
    this.#shelf = shelf;
  }

  read(area: Area): AreaNote | undefined {
    return readJson(this.#shelf.get(AREAS + nameOf(area)));
  }

  /** By their areas' names. */
  readAll(): Map<string, AreaNote> {
    const keys = this.#shelf.keysIn(AREAS);
    return new Map(keys.map((key) => [key.slice(AREAS.length), readJson(this.#shelf.get(key)) as AreaNote]));
  }

  readMassing(area: Area): PackedMassing | undefined {
    return readJson(this.#shelf.get(MASSINGS + nameOf(area)));
  }

  write(area: Area, note: AreaNote): void {
    this.#shelf.put(AREAS + nameOf(area), gzip(JSON.stringify(note)));
  }

  writeMassing(area: Area, massing: PackedMassing | undefined): void {
    if (massing) this.#shelf.put(MASSINGS + nameOf(area), gzip(JSON.stringify(massing)));
    else this.#shelf.remove(MASSINGS + nameOf(area));
  }

  keepOnly(areas: Area[]): void {
    const names = new Set(areas.map(nameOf));
    for (const folder of [AREAS, MASSINGS]) {
      for (const key of this.#shelf.keysIn(folder)) if (!names.has(key.slice(folder.length))) this.#shelf.remove(key);
    }
  }
}
