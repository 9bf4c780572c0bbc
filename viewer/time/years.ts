import type { AttributeValue } from '../../tiler/model/attributes.ts';

// CityGML's creationDate and terminationDate are not here: they date the record, not the building.
// biome-ignore format: a table
const SPELLINGS = {
  built: [
    'yearofconstruction', 'startdate', 'yearbuilt', 'constructionyear', 'constructiondate', 'dateofconstruction',
    'buildingyear', 'buildyear', 'built', 'cnstrctyr', 'oorspronkelijkbouwjaar', 'bouwjaar', 'baujahr',
    'anneeconstruction', 'openingdate',
  ],
  demolished: [
    'yearofdemolition', 'enddate', 'yeardemolished', 'demolitionyear', 'demolitiondate', 'dateofdemolition',
    'demolished', 'demolyr', 'sloopjaar', 'abrissjahr',
  ],
};

export type Event = keyof typeof SPELLINGS;

/** Registers write 0, 1 and 9999 for a year that they do not know. */
const PLAUSIBLE = { least: 100, most: 2999 };
/** A number beyond this counts milliseconds since 1970, as ArcGIS writes dates. */
const LEAST_MILLISECONDS = 1e10;

/** The attribute that most likely dates an event, or an empty name. */
export function likelyAttribute(event: Event, names: string[]): string {
  const spellings = names.map((name) => name.toLowerCase().replace(/[^a-z]/g, ''));
  const known = SPELLINGS[event].find((spelling) => spellings.includes(spelling));
  return known ? names[spellings.indexOf(known)] : '';
}

/** The year of a number, a date in any order, or one of OpenStreetMap's vague dates. A range gives its start. */
export function yearOf(value: AttributeValue | undefined): number | undefined {
  if (Array.isArray(value)) return yearOf(value[0]);
  if (typeof value === 'number' && Math.abs(value) > LEAST_MILLISECONDS) {
    return plausible(new Date(value).getUTCFullYear());
  }
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value).trim();
  const [, beforeChrist] = /^\D*(\d{1,4})\s*BCE?\b/i.exec(text) ?? [];
  if (beforeChrist) return -Number(beforeChrist);
  const [, osmCentury, century = osmCentury] = /\bC(\d\d?)\b|\b(\d\d?)(?:st|nd|rd|th)[ -]cent/i.exec(text) ?? [];
  if (century) return 100 * Number(century) - 50;
  const [, compact, year = compact] = /^(\d{4})\d{4}(?!\d)|(?<!\d)(\d{3,4})(?!\d)/.exec(text) ?? [];
  return plausible(Number(year));
}

function plausible(year: number): number | undefined {
  return year >= PLAUSIBLE.least && year <= PLAUSIBLE.most ? year : undefined;
}

export interface Lifetime {
  built?: number;
  demolished?: number;
}

/** At the end of the year, so that a building and the one that replaces it never stand together. */
export function standsIn(year: number, { built = -Infinity, demolished = Infinity }: Lifetime): boolean {
  return built <= year && year < demolished;
}
