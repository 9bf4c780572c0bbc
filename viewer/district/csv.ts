import type { AttributeValue } from '../../tiler/model/attributes.ts';
import { stringifyJson } from '../../tiler/model/json.ts';

/** Without it, Excel reads UTF-8 as the system's code page. */
export const BYTE_ORDER_MARK = '\ufeff';

/**
 * Where a spreadsheet would start a formula, in its East Asian spellings too. One that splits at semicolons or tabs
 * does not see our quotes, so a cell may also begin after one of those, or after a line break.
 */
const FORMULA = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;

/** One line of RFC 4180. Text that could be taken for a formula gets an apostrophe in front. */
export function csvLine(values: AttributeValue[]): string {
  return `${values.map(cellOf).join(',')}\r\n`;
}

function cellOf(value: AttributeValue): string {
  if (value === null) return '';
  if (typeof value !== 'string' && typeof value !== 'object') return String(value);
  const text = (typeof value === 'string' ? value : stringifyJson(value)).replace(FORMULA, "$1'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
