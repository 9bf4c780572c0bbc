import { resolveOptions } from '../build/options.ts';
import { SHEETS_PREFIX } from '../model/source.ts';
import { changeCityFile } from '../store/change-city.ts';
import type { CityWriter } from '../store/city-writer.ts';
import { breaksOf } from './breaks.ts';
import { announceSeries, eraseSeries, seriesOf } from './catalogue.ts';
import { encodeBuildings } from './encode-buildings.ts';
import { layFirstSheets } from './first-sheets.ts';
import type { SeriesInfo } from './info.ts';
import { type AddSeriesOptions, addSeriesOptionsSchema, type ResolvedSeriesOptions } from './options.ts';
import { Scratch } from './scratch.ts';
import type { SeriesSummary } from './summary.ts';
import { type Findings, takeIn } from './take-in.ts';

/**
 * Compresses samples and stores them on a city's buildings. It is one transaction, during which the file can be served.
 *
 * @example
 * const { samples, maxError } = await addSeries({ city: 'delft.db', input: 'meters.csv', name: 'energy', tolerance: '1%' });
 */
export async function addSeries(given: AddSeriesOptions): Promise<SeriesSummary> {
  const started = performance.now();
  const options = resolveOptions(addSeriesOptionsSchema, given, 'Series');
  const scratch = new Scratch();
  try {
    const change = { signal: options.signal, spills: true };
    const summary = await changeCityFile(options.city, (city) => add(city, scratch, options), change);
    return { ...summary, seconds: Math.round(performance.now() - started) / 1000 };
  } finally {
    scratch.close();
  }
}

async function add(
  city: CityWriter,
  scratch: Scratch,
  options: ResolvedSeriesOptions,
): Promise<Omit<SeriesSummary, 'seconds'>> {
  const { name, unit, generated, timeZone = 'UTC' } = options;
  const findings: Findings = { warnings: [] };
  const job = await takeIn(city, scratch, options, findings);
  const { tolerance, intake } = job;
  const encoded = await encodeBuildings(job);
  const { windows, step, from, to } = encoded;
  const { buildings, ...totals } = encoded.totals;
  if (buildings < intake.buildings) {
    findings.warnings.push(
      `${intake.buildings - buildings} of ${intake.buildings} buildings have only gaps, and get no series.`,
    );
  }
  const version = await layFirstSheets(job, encoded);
  const labels = { name, version, unit, generated: generated || undefined, timeZone, tolerance };
  const scale = { least: intake.values.least, most: intake.values.most, breaks: breaksOf(intake.values.sorted()) };
  const { samples, bytes } = totals;
  const info: SeriesInfo = { ...labels, buildings, samples, bytes, from, to, step, ...scale, windows };
  return {
    city: options.city,
    name,
    series: buildings,
    ...totals,
    tolerance,
    from: new Date(from).toISOString(),
    to: new Date(to).toISOString(),
    windows: windows.length,
    unknownIdCount: intake.unknownIds.count,
    unknownIds: intake.unknownIds.examples,
    ...install(city, scratch, info),
    ...findings,
  };
}

/** The only step that writes to the city, and so the only one for which its readers may have to wait. */
function install(
  city: CityWriter,
  scratch: Scratch,
  info: SeriesInfo,
): Pick<SeriesSummary, 'replaced' | 'sheetBytes' | 'revision'> {
  const series = seriesOf(city);
  const old = series.find(({ name }) => name === info.name);
  if (old) eraseSeries(city, old);
  let sheetBytes = 0;
  for (const [key, body] of scratch.entries('resources')) {
    city.put(key, body);
    if (key.startsWith(SHEETS_PREFIX)) sheetBytes += body.length;
  }
  for (const [key, body] of scratch.entries('notes')) city.notes.put(key, body);
  const all = old ? series.map((other) => (other === old ? info : other)) : [...series, info];
  return { sheetBytes, replaced: old !== undefined, revision: announceSeries(city, all) };
}
