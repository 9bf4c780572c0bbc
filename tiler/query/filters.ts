import { type AttributeValue, attribute } from '../model/attributes.ts';
import { stringifyJson } from '../model/json.ts';
import { HEIGHT_ATTRIBUTE } from '../model/marks.ts';
import { groundOf, type Sketch } from './index/sketch.ts';
import { fold } from './text.ts';

type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=' | '~';

/** A test of one attribute. */
export interface Filter {
  name: string;
  accepts(value: Exclude<AttributeValue, null> | undefined): boolean;
}

const OPERATOR = /!=|<=|>=|[=<>~]/;
const INTEGER = /^[+-]?\d+$/;
export const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads `name`, or a name, an operator and a value, as in `height>=20`. Gives nothing if there is no name. */
export function parseFilter(text: string): Filter | undefined {
  const match = OPERATOR.exec(text);
  const name = text.slice(0, match?.index).trim();
  if (!name) return undefined;
  if (!match) return { name, accepts: (value) => value !== undefined };
  const operator = match[0] as Operator;
  const test = testOf(operator, text.slice(match.index + operator.length).trim());
  const holds = (value: AttributeValue | undefined): boolean =>
    Array.isArray(value) ? value.some(holds) : value !== undefined && value !== null && test(value);
  return { name, accepts: operator === '!=' ? (value) => !holds(value) : holds };
}

export function passes(sketch: Sketch, filters: Filter[]): boolean {
  return filters.every(({ name, accepts }) => accepts(fieldOf(sketch, name) ?? undefined));
}

/** One of a building's attributes, or its measured height to the centimetre. */
export function fieldOf({ attributes, bounds, parts }: Sketch, name: string): AttributeValue | undefined {
  if (name === HEIGHT_ATTRIBUTE) return Math.round((bounds.top - groundOf(parts)) * 100) / 100;
  return attribute(attributes, name);
}

/** For `!=`, the test of `=`. */
function testOf(operator: Operator, wanted: string): (value: AttributeValue) => boolean {
  const [folded, number] = [fold(wanted), numberOf(wanted)];
  if (operator === '~') return (value) => fold(textOf(value)).includes(folded);
  return (value) => {
    const isEquality = operator === '=' || operator === '!=';
    // A code such as "007" is equal only to itself, although sources that keep numbers as text can still be ranged.
    const asNumber = number !== undefined && !(isEquality && typeof value === 'string');
    const [own, other] = asNumber ? [numberOf(value), number] : [textOf(value), wanted];
    if (own === undefined) return false;
    if (own < other) return operator.startsWith('<');
    return own > other ? operator.startsWith('>') : operator.endsWith('=');
  };
}

function numberOf(value: AttributeValue): number | bigint | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (typeof value !== 'string' || !DECIMAL.test(value)) return undefined;
  return INTEGER.test(value) ? BigInt(value) : Number(value);
}

function textOf(value: AttributeValue): string {
  return typeof value === 'string' ? value : stringifyJson(value);
}
