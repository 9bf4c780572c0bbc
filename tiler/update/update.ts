import type { UpdateOptions } from './options.ts';
import { overseeUpdate } from './oversee.ts';
import type { UpdateSummary } from './summary.ts';

/**
 * Adds, replaces and removes buildings of a city file, and makes again only the tiles that show them.
 * It is one transaction, during which the file can be served.
 *
 * @example
 * const { revision, replaced } = await updateCity({ city: 'delft.db', inputs: ['new.geojson'], remove: ['way/7'] });
 */
export function updateCity(options: UpdateOptions): Promise<UpdateSummary> {
  return overseeUpdate(options, {});
}
