import { z } from 'zod';
import { CityloomError, messageOf } from '../model/errors.ts';
import { parseJson, stringifyJson } from '../model/json.ts';
import type { Reading } from './reading.ts';

/** What messages call it. */
export const BODY = 'The request body';

const bodySchema = z.discriminatedUnion('type', [
  z.looseObject({ type: z.literal('Feature'), id: z.union([z.string(), z.number(), z.bigint()]).nullish() }),
  z.looseObject({
    type: z.literal('CityJSON'),
    metadata: z.looseObject({ referenceSystem: z.string().optional() }).optional(),
  }),
]);

/** One building as it was sent, ready to be read like a file. */
export interface Body {
  text: string;
  adjust(reading: Reading): Reading;
}

export function prepareBody(id: string, bytes: Uint8Array): Body {
  const { data } = bodySchema.safeParse(parseBody(bytes));
  if (!data) throw new CityloomError(`${BODY}: is no GeoJSON Feature and no CityJSON document; send one of those.`);
  if (data.type === 'CityJSON') {
    const isLocated = data.metadata?.referenceSystem !== undefined;
    const adjust = (reading: Reading): Reading => ({
      ...reading,
      crs: isLocated ? undefined : reading.crs,
      id: undefined,
      height: undefined,
    });
    return { text: new TextDecoder().decode(bytes), adjust };
  }
  checkId(String(data.id ?? id), id);
  // GeoJSON is in WGS 84 unless it says otherwise, whatever the city's sources were in.
  return { text: stringifyJson({ ...data, id }), adjust: (reading) => ({ ...reading, crs: undefined, id: undefined }) };
}

export function checkId(found: string, wanted: string): void {
  if (found === wanted) return;
  const [a, b] = [found, wanted].map((id) => JSON.stringify(id));
  throw new CityloomError(`${BODY}: holds building ${a}, but is sent to ${b}; send one building to its own id.`);
}

export function parseBody(bytes: Uint8Array): unknown {
  try {
    const value = parseJson(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
    // Refuses what is nested too deeply to be written again.
    stringifyJson(value);
    return value;
  } catch (error) {
    throw new CityloomError(`${BODY}: cannot be read (${messageOf(error).replace(/\s+/g, ' ')}); send JSON in UTF-8.`);
  }
}
