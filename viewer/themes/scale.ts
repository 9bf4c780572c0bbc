import type { AttributeValue } from '../../tiler/model/attributes.ts';
import type { Colour } from '../../tiler/model/building.ts';
import { stringifyJson } from '../../tiler/model/json.ts';
import { DECIMAL } from '../../tiler/query/filters.ts';
import { roundBreaks } from './breaks.ts';
import { CATEGORY_COLOURS, MISSING_COLOUR, OTHER_COLOUR, rampOf } from './palette.ts';

export interface Swatch {
  label: string;
  colour: Colour;
}

/** Sorts values into a few coloured classes. */
export interface Scale {
  swatches: Swatch[];
  /** For a building's one value, or a block's many. */
  swatchOf(values: AttributeValue[]): Swatch;
}

export const OTHER: Swatch = { label: 'other', colour: OTHER_COLOUR };
export const MISSING: Swatch = { label: 'no value', colour: MISSING_COLOUR };

const MAX_CLASSES = CATEGORY_COLOURS.length;
/** An attribute is still a number if a few of its values say "unknown" or "3;4". */
const NUMERIC_SHARE = 0.9;
const CODE = /^0\d/;

export function scaleFor(values: AttributeValue[]): Scale {
  const given = values.filter(isGiven);
  const numbers = Float64Array.from(numbersAmong(given)).sort();
  if (!numbers.length || numbers.length < NUMERIC_SHARE * given.length) {
    const texts = commonest(given.map(textOf)).slice(0, MAX_CLASSES);
    return listScale(texts, CATEGORY_COLOURS, textOf);
  }
  const distinct = numbers.filter((number, i) => number !== numbers[i - 1]);
  if (distinct.length > MAX_CLASSES) return rangeScale(roundBreaks(numbers));
  return listScale(Array.from(distinct, String), rampOf(distinct.length), (value) => String(numberOf(value)));
}

/** Classes between ascending breaks. A block takes the class of its members' mean. */
export function rangeScale(breaks: number[]): Scale {
  const labelOf = (i: number): string => {
    if (i === 0) return `under ${breaks[0]}`;
    return i === breaks.length ? `${breaks[i - 1]} and over` : `${breaks[i - 1]} to ${breaks[i]}`;
  };
  const swatches = rampOf(breaks.length + 1).map((colour, i) => ({ label: labelOf(i), colour }));
  return {
    swatches,
    swatchOf(values) {
      const numbers = numbersAmong(values);
      if (!numbers.length) return values.some(isGiven) ? OTHER : MISSING;
      const mean = numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
      return swatches[breaks.findLastIndex((from) => mean >= from) + 1];
    },
  };
}

/** A class for each label. A block takes the class that most of its members with a value have. */
function listScale(labels: string[], colours: Colour[], labelOf: (value: AttributeValue) => string): Scale {
  const swatches = new Map(labels.map((label, i) => [label, { label, colour: colours[i] }]));
  return {
    swatches: [...swatches.values()],
    swatchOf: (values) =>
      commonest(values.filter(isGiven).map((value) => swatches.get(labelOf(value)) ?? OTHER))[0] ?? MISSING,
  };
}

/** The distinct items, the most frequent first. */
export function commonest<Item>(items: Item[]): Item[] {
  return [...tally(items)].sort(([, a], [, b]) => b - a).map(([item]) => item);
}

export function tally<Item>(items: Item[]): Map<Item, number> {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

export function isGiven(value: AttributeValue): boolean {
  return value !== null && !(typeof value === 'string' && value.trim() === '');
}

export function textOf(value: AttributeValue): string {
  return typeof value === 'string' ? value : stringifyJson(value);
}

function numbersAmong(values: AttributeValue[]): number[] {
  return values.map(numberOf).filter(Number.isFinite);
}

/** NaN for what is no quantity, such as the code "0363". */
function numberOf(value: AttributeValue): number {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
  return typeof value === 'string' && DECIMAL.test(value) && !CODE.test(value) ? Number(value) : Number.NaN;
}
