import type { AttributeCensus } from '../model/columns.ts';
import { CityloomError } from '../model/errors.ts';
import type { Column } from '../model/manifest.ts';
import type { BuildLog } from './build-log.ts';
import type { ResolvedBuildOptions } from './options.ts';

/** Every column costs every row of its tile a little, filled or not. */
export const MAX_COLUMNS = 256;

/** The columns that the tiles carry, out of all that the city has. */
export function tileColumns(all: Column[], wanted: ResolvedBuildOptions['tileAttributes'], log: BuildLog): Column[] {
  if (wanted === 'none') return [];
  if (wanted === 'all') {
    if (all.length > MAX_COLUMNS) {
      log.warn(
        `Tiles carry the ${MAX_COLUMNS} most used of ${all.length} attributes, and the city file all of them; ` +
          'choose others with --tile-attributes.',
      );
    }
    return all.slice(0, MAX_COLUMNS);
  }
  const names = all.map(({ name }) => name);
  const unknown = wanted.find((name) => name !== 'id' && !names.includes(name));
  if (unknown !== undefined) {
    const known = names.slice(0, MAX_COLUMNS).join(', ') || 'none';
    throw new CityloomError(`${log.source}: no attribute "${unknown}" for --tile-attributes; there are: ${known}.`);
  }
  return all.filter(({ name }) => wanted.includes(name));
}

export function otherAttributes(census: AttributeCensus, columns: Column[]): string[] | undefined {
  const others = census.columns(columns).slice(columns.length, columns.length + MAX_COLUMNS);
  return others.length ? others.map(({ name }) => name) : undefined;
}
