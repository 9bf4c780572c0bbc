import { quote } from '../../read/wording.ts';
import { AssumedClock } from './assumed-clock.ts';
import { bodyOf } from './body.ts';
import { readHead } from './head.ts';
import { Ids } from './ids.ts';
import type { CsvFacts, CsvLog, CsvOptions } from './options.ts';
import { Source } from './source.ts';
import { Stamps } from './stamps.ts';
import { type Table, tableOf } from './table.ts';
import { Values } from './values.ts';
import { ZoneClock } from './zone-clock.ts';

const BATCH_SIZE = 4096;

/** Parallel entries, in the file's order. Times are milliseconds since 1970, and a gap is NaN. */
export interface Samples {
  ids: string[];
  times: number[];
  values: number[];
}

/**
 * Streams the samples of a long or wide table, as a spreadsheet saves it. Some faults show only at the file's end,
 * so keep nothing until the last batch has come.
 */
export async function* readSeriesCsv(path: string, options: CsvOptions, log: CsvLog): AsyncGenerator<Samples> {
  const source = await Source.open(path, options, log);
  const clock = options.timeZone ? new ZoneClock(source, options.timeZone) : new AssumedClock(source);
  const ids = new Ids(source);
  const table = tableOf(await readHead(source), source, ids);
  const { idColumn, valueColumns, buildings } = table;
  const stamps = new Stamps(source, table);
  const values = new Values(source, table);
  log.found(factsOf(table, options));

  let batch: Samples = { ids: [], times: [], values: [] };
  for await (const rows of bodyOf(source, table, options.onProgress)) {
    await values.prepare(rows);
    for (const { line, cells } of rows) {
      const text = table.time.textOf(cells);
      const stamp = stamps.of(text, line) ?? (await stamps.lookAhead(text, line));
      const id = idColumn === undefined ? '' : ids.of(cells[idColumn] ?? '', line);
      const time = stamp.isInstant ? stamp.time : clock.instantOf(stamp, id, line);
      for (let i = 0; i < valueColumns.length; i++) {
        const value = values.of(cells[valueColumns[i]], line, valueColumns[i]);
        if (Number.isNaN(time)) {
          // Some meters keep an empty row for the hour that did not happen.
          if (Number.isNaN(value)) continue;
          const fault = `${quote(text)} does not exist in ${options.timeZone}, whose clocks skip it for summer time`;
          throw source.error(
            line,
            `${fault}; if the file ignores that, give --time-zone UTC or one such as Etc/GMT-1.`,
          );
        }
        batch.ids.push(id || buildings[i]);
        batch.times.push(time);
        if (batch.values.push(value) < BATCH_SIZE) continue;
        yield batch;
        batch = { ids: [], times: [], values: [] };
      }
    }
  }
  clock.finish();
  if (batch.ids.length > 0) yield batch;
}

function factsOf({ layout, header, time, idColumn, valueColumns }: Table, options: CsvOptions): CsvFacts {
  const nameOf = (column: number): string => header?.cells[column] || String(column + 1);
  return {
    layout,
    timeColumn: time.columns.map(nameOf).join(' + '),
    timeZone: options.timeZone ?? 'UTC',
    ...(idColumn !== undefined && { idColumn: nameOf(idColumn), valueColumn: nameOf(valueColumns[0]) }),
  };
}
