import type { Decimal } from './choices.ts';

const GAP = /^(|[-–—−.?]+|n\.?\/?a\.?|n\.?[vd]\.?|k\.a\.|nan|null|none|nil|missing|\\n|<na>|#n\/[ad]|#nv|#n\/b)$/i;

/** Thousands come in threes, but for the lakhs and crores of India. */
function spelling(mark: string, group: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?:[${group} '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}`;
  return new RegExp(String.raw`^([+-]?)(\d*|${grouped})(?:[${mark}](\d*))?(e[+-]?\d+)?$`, 'i');
}

const SPELLINGS = { point: spelling('.', ','), comma: spelling(',', '.') };
const MARK_CODES = { point: 46, comma: 44 };
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

export function isGap(cell: string): boolean {
  return GAP.test(cell);
}

/** Whether a cell is a number with either decimal mark. */
export function isNumber(cell: string): boolean {
  return (parseNumber(cell, 'point') ?? parseNumber(cell, 'comma')) !== undefined;
}

export function parseNumber(cell: string, decimal: Decimal): number | undefined {
  return parsePlain(cell, MARK_CODES[decimal]) ?? parseFormatted(cell, decimal);
}

/** Nearly every cell. Up to 15 digits and their power of ten are exact doubles, so the quotient is rounded rightly. */
function parsePlain(cell: string, mark: number): number | undefined {
  const { length } = cell;
  if (length === 0 || length > 15) return undefined;
  const start = cell[0] === '-' ? 1 : 0;
  let digits = 0;
  let decimals = 0;
  for (let at = start; at < length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === mark && decimals === 0 && at < length - 1) decimals = length - 1 - at;
    else return undefined;
  }
  return length > start ? (start ? -digits : digits) / POWERS_OF_TEN[decimals] : undefined;
}

function parseFormatted(cell: string, decimal: Decimal): number | undefined {
  if (cell === '' || cell.length > 400) return undefined;
  const text = cell
    .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/^'/, '')
    // Accountants put a negative number in brackets, or its sign last.
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2');
  const [, sign, whole = '', fraction = '', exponent = ''] = SPELLINGS[decimal].exec(text) ?? [];
  if (whole + fraction === '') return undefined;
  const number = Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
  return Number.isFinite(number) ? number : undefined;
}
