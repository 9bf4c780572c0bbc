import type { SeriesInfo } from '../../tiler/series/info.ts';
import type { SeriesSummary } from '../../tiler/series/summary.ts';
import { formatBytes, formatCount, formatFields, formatList, formatNumber, paragraphs } from './format.ts';

const LISTED = 10;

export function describeSeries({ name, unit, generated, buildings, samples, from, to, ...info }: SeriesInfo): string {
  const notes = [unit, generated && 'generated'].filter(Boolean).join(', ');
  return (
    `${name}${notes && ` (${notes})`}: ${formatCount(samples, 'sample')} on ${formatCount(buildings, 'building')}, ` +
    `${formatSpan(from, to)}, within ${formatAmount(info.tolerance)}, ${formatBytes(info.bytes)}`
  );
}

export function seriesReport(summary: SeriesSummary): string[] {
  const { city, name, replaced, series, samples, gaps, repeats, bytes, read, unknownIdCount, unknownIds } = summary;
  const contents = `${formatCount(samples, 'sample')} on ${formatCount(series, 'building')}`;
  const done = replaced ? `Replaced the series ${name} of` : `Added the series ${name} to`;
  const columns = read && Object.entries({ ids: read.idColumn, times: read.timeColumn, values: read.valueColumn });
  const used = columns?.flatMap(([role, heading]) => (heading === undefined ? [] : `${role} from ${heading}`));
  const others = unknownIdCount > unknownIds.length ? ', …' : '';
  return paragraphs(
    [`${done} ${city} in ${summary.seconds.toFixed(1)} s: ${contents}.`],
    formatFields([
      ['Read', read ? [`${read.layout} layout; ${used?.join(', ')}; zone ${read.timeZone}`] : []],
      ['Time', [formatSpan(summary.from, summary.to)]],
      ['Error', [`at most ${formatAmount(summary.maxError)}, for a tolerance of ${formatAmount(summary.tolerance)}`]],
      ['Samples', [`${formatBytes(bytes)}, ${((8 * bytes) / samples).toFixed(2)} bits each`]],
      ['Sheets', [`${formatBytes(summary.sheetBytes)} in ${formatCount(summary.windows, 'window')}`]],
      ['Gaps', gaps ? [formatNumber(gaps)] : []],
      ['Repeats', repeats ? [`${formatCount(repeats, 'sample')} given again, which count once`] : []],
      [
        'Unknown',
        unknownIdCount ? [`${formatCount(unknownIdCount, 'id')} left out: ${unknownIds.join(', ')}${others}`] : [],
      ],
      ['Warnings', formatList(summary.warnings, LISTED)],
    ]),
  );
}

function formatSpan(from: number | string, to: number | string): string {
  const minuteOf = (time: number | string): string => new Date(time).toISOString().slice(0, -8).replace('T', ' ');
  return `${minuteOf(from)} to ${minuteOf(to)} UTC`;
}

function formatAmount(value: number): string {
  return String(Number(value.toPrecision(4)));
}
