import type { Structure } from './buildings/structure.ts';
import { Random } from './random.ts';

/** Fixed, so that a seed gives the same city in any year. */
const [FIRST_PLANNED, LAST_PLANNED] = [2032, 2050];
const [PLANNED_SHARE, DOOMED_SHARE] = [0.07, 0.06];
/** These stand alone, and so leave no bare party wall when they are missing. */
const DETACHED = new Set(['house', 'office', 'industrial', 'warehouse']);
const LEAST_LIFE = 25;

/** When a building came or will come, and when it went or will go. They have a stream of their own, and so move nothing. */
export function datesOf({ type, year }: Structure, serial: number): { start_date: number; end_date?: number } {
  const random = new Random(serial, year);
  // Towers and sheds are few, and change hands more often.
  const scale = type === 'house' ? 1 : 2;
  if (!DETACHED.has(type)) return { start_date: year };
  if (random.chance(PLANNED_SHARE * scale)) return { start_date: random.integer(FIRST_PLANNED, LAST_PLANNED) };
  if (!random.chance(DOOMED_SHARE * scale)) return { start_date: year };
  return { start_date: year, end_date: random.integer(year + LEAST_LIFE, LAST_PLANNED) };
}
