import { gunzipSync } from 'node:zlib';
import { AreaNotes } from '../build/area-notes.ts';
import { readJson } from '../build/resource.ts';
import { type Membership, membershipKey } from '../content/members.ts';
import { readIds } from '../content/read-ids.ts';
import { TILES_PREFIX } from '../model/source.ts';
import type { CityWriter } from '../store/city-writer.ts';

/** The tiles that have sheets, by their file names. */
export class TileTree {
  readonly masses: string[] = [];
  /** Each tile of blocks with the tiles right below it, which come before it. */
  readonly blocks = new Map<string, string[]>();
  readonly #city: CityWriter;

  constructor(city: CityWriter) {
    this.#city = city;
    const notes = new AreaNotes(city.notes).readAll();
    const tilesOf = (area: string): string[] =>
      notes.get(area)?.nodes.flatMap(({ content }) => content?.name ?? []) ?? [];
    const waiting = new Set(notes.keys());
    const visit = (area: string): void => {
      if (!waiting.delete(area)) return;
      const children = notes.get(area)?.children ?? [];
      for (const child of children) visit(child);
      if (!children.length) this.masses.push(...tilesOf(area));
      else for (const tile of tilesOf(area)) this.blocks.set(tile, children.flatMap(tilesOf));
    };
    for (const area of notes.keys()) visit(area);
  }

  idsIn(mass: string): string[] {
    return readIds(gunzipSync(this.#city.get(TILES_PREFIX + mass) as Uint8Array)) as string[];
  }

  membershipOf(tile: string): Membership {
    return readJson(this.storedMembershipOf(tile)) as Membership;
  }

  storedMembershipOf(tile: string): Uint8Array {
    return this.#city.get(membershipKey(tile)) as Uint8Array;
  }
}
