import { z } from 'zod';
import { facadeSchema } from '../grammar/derive/facade-tree.ts';
import { plainStyle } from '../grammar/style.ts';
import { fitFacades } from '../lod/fit-facades.ts';
import type { Building } from '../model/building.ts';
import type { ReadLog } from '../model/read-log.ts';

/** In a source, holds a building's known facades. */
const ATTRIBUTE = 'cityloom_facades';

const givenSchema = z
  .array(z.strictObject({ at: z.tuple([z.number(), z.number()]), facade: facadeSchema.omit({ texture: true }) }))
  .nullable();

/** Takes the facades that a source gives out of the attributes, where they would weigh on every tile and list. */
export function withGivenFacades(building: Building, log: ReadLog): Building {
  if (!Object.hasOwn(building.attributes, ATTRIBUTE)) return building;
  const { [ATTRIBUTE]: given, ...attributes } = building.attributes;
  const { data, error } = givenSchema.safeParse(given);
  if (error) {
    const [{ path, message }] = error.issues;
    log.warn(`Building ${building.id} gets no facades; mend ${[ATTRIBUTE, ...path].join('.')}: ${message}.`);
  }
  const bare = { ...building, attributes };
  return data?.length ? fitFacades(bare, data, plainStyle(), (message) => log.warn(message)) : bare;
}
