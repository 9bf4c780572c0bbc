import type { SeriesInfo } from '../../tiler/series/info.ts';

const DAY_MS = 86_400_000;

export function titleOf({ name, unit, generated }: SeriesInfo): string {
  return [name, generated && '(generated)', unit && `in ${unit}`].filter(Boolean).join(' ');
}

/** Shows as much of a time as the series' step tells apart. */
export function timeFormatOf({ step, timeZone }: SeriesInfo): Intl.DateTimeFormat {
  const date = { timeZone, year: 'numeric', month: 'short', day: 'numeric' } as const;
  if (step >= 0.9 * DAY_MS) return new Intl.DateTimeFormat('en-GB', date);
  const clock = { hour: '2-digit', minute: '2-digit', second: step < 60_000 ? '2-digit' : undefined } as const;
  return new Intl.DateTimeFormat('en-GB', { ...date, ...clock, weekday: 'short', timeZoneName: 'short' });
}

/** No more digits than the tolerance leaves true. */
export function formatValue(value: number, { tolerance, unit }: SeriesInfo): string {
  const decimals = tolerance > 0 ? Math.min(Math.max(Math.ceil(-Math.log10(tolerance)), 0), 12) : 6;
  return [value.toLocaleString('en', { maximumFractionDigits: decimals }), unit].filter(Boolean).join(' ');
}
