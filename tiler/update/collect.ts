import { gzip, readJson } from '../build/resource.ts';
import { membershipKey } from '../content/members.ts';
import { RECIPES_PREFIX } from '../detail/recipe.ts';
import { TILES_PREFIX } from '../model/source.ts';
import type { CityWriter } from '../store/city-writer.ts';

const KEY = 'retired';

/** The keys that no tileset leads to any more, and since when, in milliseconds of Unix time. */
type Retired = [key: string, since: number][];

/** Of everything that is named by its hash and can go out of use. */
export function tileKeys(city: CityWriter): string[] {
  return [TILES_PREFIX, RECIPES_PREFIX].flatMap((folder) => city.keysIn(folder));
}

/**
 * Notes what has just gone out of use, and deletes what did so earlier and has had its grace. Gives how many those are.
 * `used` is absent if the tiles have not changed.
 */
export function collect(city: CityWriter, used: Set<string> | undefined, graceMinutes: number): number {
  const now = Date.now();
  const earlier = new Map(readJson<Retired>(city.notes.get(KEY)));
  const unused = used ? tileKeys(city).filter((key) => !used.has(key)) : [...earlier.keys()];
  const retired: Retired = [];
  for (const key of unused) {
    const since = earlier.get(key);
    if (since !== undefined && now - since >= graceMinutes * 60_000) remove(city, key);
    else retired.push([key, since ?? now]);
  }
  if (earlier.size || retired.length) city.notes.put(KEY, gzip(JSON.stringify(retired)));
  return unused.length - retired.length;
}

function remove(city: CityWriter, key: string): void {
  city.remove(key);
  if (key.endsWith('.glb')) city.remove(membershipKey(key.slice(TILES_PREFIX.length)));
}
