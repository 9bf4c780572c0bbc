import * as z from 'zod/mini';

export function between(least: number, most: number): z.ZodMiniNumber {
  return z.number().check(z.gte(least), z.lte(most));
}

export const placeSchema = z.tuple([between(-180, 180), between(-90, 90), between(-20_000, 1e9)]);
