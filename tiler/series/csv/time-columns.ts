import { isClock, isOffset, parseWritten } from './dates.ts';
import type { Outline } from './header.ts';
import { type Role, roleOf } from './words.ts';

/** How far from the date its other parts may stand. */
const REACH = 8;

/** The columns that together give a row's time. */
export interface TimeColumns {
  columns: number[];
  textOf(cells: string[]): string;
}

/** A date may have its clock and offset beside it, and a year its month, day, hour and minute. */
export function timeColumnsOf({ header, body, timeColumn }: Outline): TimeColumns {
  const sample = (body.find(({ cells }) => cells[timeColumn]) ?? body[0]).cells;
  const near = [...sample.keys()].filter((column) => column !== timeColumn && Math.abs(column - timeColumn) <= REACH);
  const headed = (role: Role): number | undefined =>
    near.find((column) => roleOf(header?.cells[column] ?? '') === role && /^(\d\d?|\p{L}+)$/u.test(sample[column]));

  const date = sample[timeColumn] ?? '';
  const month = /^\d{4}$/.test(date) ? headed('month') : undefined;
  const day = month === undefined ? undefined : headed('day');
  // A spreadsheet may save a date with a clock that reads midnight.
  const lacksClock = body.every(({ cells }) => !parseWritten(cells[timeColumn] ?? '')?.clock);
  const isClockColumn = (column: number): boolean =>
    isClock(roleOf(header?.cells[column] ?? '') === 'time' ? sample[column].replace(/[.h]/, ':') : sample[column]);
  const clock = lacksClock ? near.find(isClockColumn) : undefined;
  const hour = lacksClock && clock === undefined && !/:|^\d{9}/.test(date) ? headed('hour') : undefined;
  const minute = hour === undefined ? undefined : headed('minute');
  const offset = near.find((column) => isOffset(sample[column]) && /zone|tz|offset/i.test(header?.cells[column] ?? ''));

  const columns = [timeColumn, month, day, clock, hour, minute, offset].filter((column) => column !== undefined);
  if (columns.length === 1) return { columns, textOf: (cells) => cells[timeColumn] ?? '' };
  return {
    columns,
    textOf(cells) {
      const at = (column: number | undefined, otherwise = ''): string =>
        column === undefined ? otherwise : (cells[column] ?? '');
      let text = month === undefined ? at(timeColumn) : `${at(timeColumn)}-${at(month)}-${at(day, '1')}`;
      if (clock !== undefined) text = `${text.replace(/[T ]0?0:00(:00)?$/, '')} ${at(clock) || '?'}`;
      if (hour !== undefined) text += ` ${at(hour)}:${at(minute, '0').padStart(2, '0')}`;
      return offset !== undefined && text.includes(':') ? `${text} ${at(offset)}` : text;
    },
  };
}
