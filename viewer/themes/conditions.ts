import * as z from 'zod/mini';
import { DECIMAL, parseFilter } from '../../tiler/query/filters.ts';
import { QUERY_LIMITS } from '../../tiler/query/limits.ts';

/** The API's operators, and the words for them. A name alone asks whether there is a value. */
export const OPERATORS = {
  '=': 'is',
  '!=': 'is not',
  '<': 'under',
  '<=': 'at most',
  '>': 'over',
  '>=': 'at least',
  '~': 'contains',
  '': 'is given',
} as const;
export type Operator = keyof typeof OPERATORS;

export type Condition = [name: string, operator: Operator, value: string];

export const conditionsSchema = z
  .array(z.tuple([z.string(), z.enum(Object.keys(OPERATORS) as Operator[]), z.string()]))
  .check(z.maxLength(QUERY_LIMITS.filters));

/** The spaces keep a value that starts with `=` from becoming part of the operator. */
export function whereOf([name, operator, value]: Condition): string {
  return operator ? `${name} ${operator} ${value.trim()}` : name;
}

export function isComplete([, operator, value]: Condition): boolean {
  return !operator || value.trim() !== '';
}

/** Why the API would not read a condition as the user means it. */
export function faultOf(condition: Condition, isNumeric: boolean): string | undefined {
  const [name, operator, value] = condition;
  if (parseFilter(whereOf(condition))?.name !== name) return 'A filter cannot spell the name of this attribute.';
  if (whereOf(condition).length > QUERY_LIMITS.text) return 'This value is too long.';
  const needsNumber = isNumeric && operator && operator !== '~' && isComplete(condition);
  return needsNumber && !DECIMAL.test(value.trim()) ? 'Write a plain number, such as 12.5.' : undefined;
}
