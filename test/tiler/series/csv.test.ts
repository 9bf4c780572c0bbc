import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Command } from 'commander';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { addCsvFlags } from '../../../src/cli/series-csv-flags.ts';
import { CityloomError } from '../../../tiler/model/errors.ts';
import { parseNumber } from '../../../tiler/series/csv/numbers.ts';
import { type CsvOptions, csvOptionsSchema } from '../../../tiler/series/csv/options.ts';
import { readSeriesCsv } from '../../../tiler/series/csv/read.ts';
import { MAX_COLUMNS, MAX_ROW_LENGTH, rowsOf } from '../../../tiler/series/csv/rows.ts';
import { Source } from '../../../tiler/series/csv/source.ts';
import { suiteFolder } from '../../support/folders.ts';

const path = join(suiteFolder(), 'meters.csv');
const KNOWN = ['a', 'b', '007', '0503100000012345', 'Bâtiment; "é", 2', 'way/12', '12-3-45', 'Дом'];
const HOUR = 3_600_000;

async function read(content: string | Buffer, options: CsvOptions = {}) {
  writeFileSync(path, content);
  const result = { samples: [] as [string, number, number][], warnings: '', facts: {} };
  const log = {
    warn: (text: string) => {
      result.warnings += `${text}\n`;
    },
    found: (facts: object) => Object.assign(result.facts, facts),
  };
  for await (const { ids, times, values } of readSeriesCsv(
    path,
    { isKnownId: (id) => KNOWN.includes(id), ...options },
    log,
  )) {
    for (const [i, id] of ids.entries()) result.samples.push([id, times[i], values[i]]);
  }
  return result;
}

const withTimes = (times: string[]) => `id;time;value\n${times.map((time) => `a;${time};1\n`).join('')}`;
const withValues = (values: string[]) => `time;a\n${values.map((value, i) => `${2000 + i};${value}\n`).join('')}`;
const utc = (time: string) => Date.parse(`${time}Z`);
const timesOf = async (content: string, options?: CsvOptions) =>
  (await read(content, options)).samples.map(([, time]) => time);

describe('tables', () => {
  const noon = utc('2024-01-15T12:00');
  const T = '2024-01-15 12:00';

  it.each([
    ['clean', `id,time,value\na,${T},1.5\nb,${T},2\n`, ''],
    ['no header', `1.5,${T},a\n2,${T},b`, 'took column 3 for ids and column 1 for values'],
    ['unknown headings', `Zaman,Bina,Tüketim\n${T},a,1.5\n${T},b,2`, ''],
    ['further columns', `,Building ID,Street,Timestamp,kWh\n0,a,High St,${T},1.5\n1,b,Low St,${T},2`, 'did not read'],
    ['start and end', `id,start,end,value\na,${T},2024-01-16,1.5\nb,${T},2024-01-16,2`, 'did not read column "end"'],
    ['a title with a date', `Date:;01.02.2024\n\nZeit;a;b\n;kWh;kWh\n${T};1,5;2`, 'line 1: skipped'],
    ['a title that speaks of time', `Use over time\n,a,b\n${T},1.5,2`, 'line 1: skipped'],
    ['a date as its title', `2024-02-01\n,a,b\n${T},1.5,2`, 'line 1: skipped'],
    ['totals', `time,a,b,,\n${T},1.5,2,,\n,,,,\nTotal,1.5,2,,`, 'line 4: skipped "Total 1.5 2"'],
    ['a closing note', `time,a,b\n${T},1.5,2\nSource: the utility`, 'closing note'],
    ['joined files', `id,time,value\na,${T},1.5\nid,time,value\nb,${T},2`, 'repeated header'],
    ['a column of notes', `time,a,b,note\n${T},1.5,2,checked`, 'did not read column "note"'],
    ['a declared separator', `sep=!\ntime!a!b\n${T}!1.5!2`, ''],
    ['date and clock', 'Datum;Uhrzeit;a;b\n15.01.2024;12.00;1,5;2', ''],
    ['date, clock and offset', 'date,time,tz,a,b\n1/15/2024,7:00 AM,-05:00,1.5,2', ''],
    ['year to hour', 'Year,Month,Day,Hour,a,b\n2024,1,15,12,1.5,2', ''],
    ['guarded ids', `id,time,value\n'a,${T},1.5\n="b",${T},2`, 'apostrophe'],
    ['gzip', gzipSync(`time,a,b\n${T},1.5,2`), ''],
  ])('reads %s', async (_, content, warning) => {
    const { samples, warnings } = await read(content);
    expect(samples).toEqual([
      ['a', noon, 1.5],
      ['b', noon, 2],
    ]);
    expect(warnings).toContain(warning);
  });

  it.each([
    ['', /is empty/],
    ['id,time,value\n', /line 1: there are no samples/],
    ['PK\x03\x04', /workbook/],
    [`time,value\n${T},1`, /needs an id/],
    [`id,time,gas,power\na,${T},1,2`, /"gas", column "power"; choose with --value-column/],
    [`id,time,value\na,${T},1,5`, /line 2: "5" is in column 4.*quote cells/],
    [`id,time,value\na,soon,1\nb,${T},2`, /line 2: "soon" is no time/],
    [`a,2024-02-30,1\nb,${T},2`, /line 1: "2024-02-30" is no date/],
    [`id,time,value\n,${T},1`, /line 2: the id is empty/],
    [`id,time,value\n5.031E+14,${T},1`, /line 2: a spreadsheet has rounded the id/],
    [`time,a,a\n${T},1,2`, /two columns are headed "a"/],
    [`time,a\n${T},1\noops\n${T},2`, /line 3: "oops"/],
    [`time,a\n${T},"1\n${T},2`, /line 2: a quote is opened/],
    ['id,2023-01-01,2023-01-02\na,1,2', /transpose/],
    ['id,2022,2023\na,1,2', /transpose/],
    [Buffer.concat([Buffer.from(`time,é\n${T},1`), Buffer.of(0xe9)]), /line 2: this line is not UTF-8/],
    [withValues(['1.234']), /line 2: the point in "1.234".*--decimal/],
    [withValues(['1,5', '2.5']), /line 3: "2.5".*"1,5" in line 2/],
    [withValues(['12 kWh']), /without its unit/],
    [withValues(['1', '#DIV/0!']), /line 3.*--missing/],
    [withTimes(['01/02/2024', '01/03/2024']), /line 2.*--date-order dmy or --date-order mdy/],
    [withTimes(['24-01-05', '24-01-06']), /--date-order ymd/],
    [withTimes(['13/02/2024', '02/14/2024']), /line 3: "02\/14\/2024" is no date/],
    [withTimes(['2024-01-01', '2023-02-29']), /line 3: "2023-02-29" is no date/],
    [withTimes(['1705320000', '1.70532E+09']), /line 3: a spreadsheet has rounded the time/],
    [withTimes(['1', '2']), /line 2: "1" is no time.*--time-numbers/],
  ])('names the fault of %j', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
    await expect(read(content)).rejects.toThrow(CityloomError);
  });

  it('obeys its flags', async () => {
    const flags = `--id-column 2 --time-column To --value-column gas --decimal point --date-order mdy --missing=-9999
      --encoding windows-1251 --time-zone Asia/Tokyo --layout long`;
    const options = csvOptionsSchema
      .strict()
      .parse(addCsvFlags(new Command()).parse(flags.split(/\s+/), { from: 'user' }).opts());
    const text = 'from;x;to;gas;power\n1/1/2024;Дом;1/2/2024;1,234;5\n1/2/2024;Дом;1/3/2024;-9999.0;5';
    const { samples, facts } = await read(iconv.encode(text, 'windows-1251'), options);
    expect(samples).toEqual([
      ['Дом', utc('2024-01-01T15:00'), 1234],
      ['Дом', utc('2024-01-02T15:00'), Number.NaN],
    ]);
    expect(facts).toEqual({
      layout: 'long',
      idColumn: 'x',
      timeColumn: 'to',
      valueColumn: 'gas',
      timeZone: 'Asia/Tokyo',
    });
  });

  it('reads Windows-1252, and says so', async () => {
    const { samples, warnings } = await read(Buffer.from(`id,time,value\nBâtiment,${T},1`, 'latin1'));
    expect(samples).toEqual([['Bâtiment', noon, 1]]);
    expect(warnings).toContain('read as Windows-1252');
  });

  it('keeps the gaps with which a table starts', async () => {
    const { samples } = await read('x,a\n2024-01-01,\n2024-01-02,1');
    expect(samples.map(([, , value]) => value)).toEqual([Number.NaN, 1]);
  });

  it('gives ids their leading zeros back, and says so', async () => {
    const { samples, warnings } = await read(`time,7,503100000012345,8,12-3-45\n${T},1,2,3,4`);
    expect(samples.map(([id]) => id)).toEqual(['007', '0503100000012345', '8', '12-3-45']);
    expect(warnings).toContain('read the id "7" as "007"');
  });

  it('lets the last row of a large file settle the order of dates and the decimal mark', async () => {
    const { samples } = await read(
      `id\ttime\tvalue\r\n${'Дом\t01/02/2024\t1.234\r\n'.repeat(15_000)}b\t13/02/2024\t0,5`,
    );
    expect(new Set(samples.map(String))).toEqual(
      new Set([`Дом,${utc('2024-02-01T00:00')},1234`, `b,${utc('2024-02-13T00:00')},0.5`]),
    );
    expect(samples).toHaveLength(15_001);
  });

  it('refuses rows past its limits', async () => {
    await expect(read(`time,a${','.repeat(MAX_COLUMNS)}\n`)).rejects.toThrow(/line 1: the row has over/);
    await expect(read(`time,a\n${'x'.repeat(MAX_ROW_LENGTH + 1)}`)).rejects.toThrow(/line 2: the row is longer/);
  });

  it('stops when it is told to', async () => {
    await expect(read(withValues(['1']), { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  });
});

describe('cells', () => {
  it.each([
    ['2024-01-15T13:30:05.25+01:00', '2024-01-15T12:30:05.250'],
    ['2024-01-15 13:30:00 -0330', '2024-01-15T17:00'],
    ['20240115T133000Z', '2024-01-15T13:30'],
    ['Mon, 15 Jan 2024 13:30:00 GMT', '2024-01-15T13:30'],
    ['January 15th, 2024 at 12:05 a.m.', '2024-01-15T00:05'],
    ['15. März 2024 13:30 Uhr', '2024-03-15T13:30'],
    ['15 de enero de 2024', '2024-01-15T00:00'],
    ['15-Jan-98', '1998-01-15T00:00'],
    ['01.02.24 24:00', '2024-02-02T00:00'],
    ['1/15/24 12:00 PM', '2024-01-15T12:00'],
    ['2024-02', '2024-02-01T00:00'],
    ['Feb-24', '2024-02-01T00:00'],
    ['02/2024', '2024-02-01T00:00'],
    ['2024-Q3', '2024-07-01T00:00'],
    ['2024', '2024-01-01T00:00'],
    ['20240115', '2024-01-15T00:00'],
    ['202401151330', '2024-01-15T13:30'],
    ['1705325400', '2024-01-15T13:30'],
    ['1705325400250', '2024-01-15T13:30:00.250'],
    ['45306,04166667', '2024-01-15T01:00'],
  ])('reads the time %s', async (cell, time) => {
    expect(await timesOf(withTimes([cell]))).toEqual([utc(time)]);
  });

  it('reads bare numbers as it is told', async () => {
    expect(await timesOf(withTimes(['0', '60']), { timeNumbers: 'unix' })).toEqual([0, 60_000]);
    expect(await timesOf(withTimes(['1']), { timeNumbers: 'serial-1904' })).toEqual([utc('1904-01-02T00:00')]);
  });

  it('reads numbers and gaps as people write them', async () => {
    const cells = [
      '1.234,5',
      '1\u202f234',
      "1'234",
      '−2',
      '(3)',
      '4-',
      '1,5E-3',
      '１２',
      'NA',
      '#N/A',
      '–',
      'null',
      '',
    ];
    const { samples } = await read(withValues(cells));
    expect(samples.map(([, , value]) => value)).toEqual([
      1234.5,
      1234,
      1234,
      -2,
      -3,
      -4,
      0.0015,
      12,
      ...Array(5).fill(Number.NaN),
    ]);
  });

  it('reads the same double as JavaScript does', () => {
    const decimals = fc.stringMatching(/^-?\d{1,12}(\.\d{1,12})?$/);
    const texts = fc.oneof(decimals, fc.double({ noNaN: true, noDefaultInfinity: true }).map(String));
    fc.assert(
      fc.property(texts, (text) => Object.is(parseNumber(text, 'point'), Number(text))),
      { seed: 7, numRuns: 2000 },
    );
  });

  it('splits rows as csv-parse does', async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'aé€, "\n'), maxLength: 5 });
    const property = fc.asyncProperty(fc.array(fc.array(cell, { minLength: 1 })), async (table) => {
      const text = table.map((cells) => cells.map((each) => quoted(each, ',')).join(',')).join('\n');
      writeFileSync(path, text);
      const rows = [];
      for await (const batch of rowsOf(await Source.open(path, {}, { warn() {}, found() {} }), ','))
        rows.push(...batch);
      const expected = parse(text, { relaxColumnCount: true }).map((cells) => cells.map((each) => each.trim()));
      expect(rows.map(({ cells }) => cells)).toEqual(expected.filter((cells) => cells.some(Boolean)));
    });
    await fc.assert(property, { seed: 7, numRuns: 80 });
  });
});

describe('local clocks', () => {
  const steps = (start: string, count: number, step = HOUR) =>
    Array.from({ length: count }, (_, i) => utc(start) + i * step);
  const shown = (times: number[], timeZone: string) => {
    const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
    return times.map((time) => format.format(time));
  };
  const autumn = steps('2024-10-26T22:00', 24, HOUR / 4);
  const spring = steps('2024-03-10T03:00', 8);
  const berlin = { timeZone: 'Europe/Berlin' };

  it('takes times as UTC, and warns only if they have no offset', async () => {
    const { samples, warnings } = await read(withTimes(shown(autumn, 'UTC')));
    expect(samples.map(([, time]) => time)).toEqual(autumn);
    expect(warnings).toMatch(/taken as UTC; --time-zone/);
    expect((await read(withTimes(['2024-01-15T12:00Z']))).warnings).toBe('');
  });

  it('asks for the zone at a repeated or a skipped hour', async () => {
    await expect(read(withTimes(shown(autumn, 'Europe/Berlin')))).rejects.toThrow(
      /2024-10-27 02:00 is repeated.*--time-zone/,
    );
    await expect(read(withTimes(shown(spring, 'America/New_York')))).rejects.toThrow(
      /line 6.*02:00 is skipped.*--time-zone/,
    );
  });

  it('takes an hour that is missing on another day for a gap', async () => {
    const times = steps('2024-05-05T00:00', 8).toSpliced(2, 1);
    expect(await timesOf(withTimes(shown(times, 'UTC')))).toEqual(times);
  });

  it('resolves a repeated hour oldest first, newest first, and sorted by the clock', async () => {
    const local = shown(autumn, 'Europe/Berlin');
    const sorted = autumn.toSorted((a, b) => local[autumn.indexOf(a)].localeCompare(local[autumn.indexOf(b)]));
    for (const times of [autumn, autumn.toReversed(), sorted, autumn.toSpliced(9, 1)]) {
      expect(await timesOf(withTimes(shown(times, 'Europe/Berlin')), berlin)).toEqual(times);
    }
  });

  it('follows each building through a repeated hour', async () => {
    const rows = shown(autumn, 'Europe/Berlin').map((time) => `a,${time},1\nb,${time},2\n`);
    expect(await timesOf(rows.join(''), berlin)).toEqual(autumn.flatMap((time) => [time, time]));
  });

  it('refuses a value in a skipped hour, but not an empty row', async () => {
    await expect(read('time,a\n2024-03-31 02:30,1', berlin)).rejects.toThrow(
      /line 2.*does not exist in Europe\/Berlin/,
    );
    expect(await timesOf('time,a\n2024-03-31 02:00,\n2024-03-31 03:00,1', berlin)).toEqual([utc('2024-03-31T01:00')]);
  });

  it('starts a day without a midnight when the clocks jump', async () => {
    expect(await timesOf(withTimes(['2024-09-08']), { timeZone: 'America/Santiago' })).toEqual([
      utc('2024-09-08T04:00'),
    ]);
  });

  it('refuses an unknown zone', async () => {
    await expect(read(withTimes(['2024']), { timeZone: 'Mars' })).rejects.toThrow(/"Mars" is no time zone/);
  });
});

function quoted(cell: string, separator: string, always = false) {
  return always || cell.includes(separator) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

it('reads random tables back from random dialects', async () => {
  const intl = (locale: string, dateStyle: 'short' | 'medium' | 'long') =>
    new Intl.DateTimeFormat(locale, { dateStyle, timeStyle: 'medium', timeZone: 'UTC' }).format;
  const timeFormats = [
    (time: number) => new Date(time).toISOString(),
    (time: number) => new Date(time).toUTCString(),
    (time: number) => String(time / 1000),
    (time: number) => (time / (24 * HOUR) + 25_569).toFixed(8),
    ...['en-US', 'en-GB', 'de', 'fr', 'nl', 'es', 'ja'].map((locale) => intl(locale, 'short')),
    ...['en-US', 'en-GB', 'fr', 'nl', 'it'].map((locale) => intl(locale, 'medium')),
    intl('de', 'long'),
  ];
  const numberFormats = ['en', 'de', 'fr', 'sv', 'de-CH', 'en-IN'].map(
    (locale) => new Intl.NumberFormat(locale).format,
  );
  const dialects = fc.record({
    ids: fc.shuffledSubarray(KNOWN.slice(0, -1), { minLength: 1 }),
    values: fc.array(fc.option(fc.integer({ min: -1e9, max: 1e9 })), { minLength: 21, maxLength: 21 }),
    start: fc.integer({ min: 0, max: 86_399 }),
    showTime: fc.constantFrom(...timeFormats),
    showNumber: fc.constantFrom(...numberFormats),
    gap: fc.constantFrom('', 'NA', '#N/A', '-'),
    order: fc.option(fc.shuffledSubarray([0, 1, 2], { minLength: 3 }), { freq: 2 }),
    headings: fc.constantFrom(['id', 'time', 'value'], ['Gebäude', 'ZEIT (UTC)', 'kWh'], ['x', 'y', 'z']),
    title: fc.constantFrom([], [['Meters, 2024'], []]),
    separator: fc.constantFrom(...',;\t|'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    quotesAll: fc.boolean(),
    trails: fc.boolean(),
    encoding: fc.constantFrom('utf8', 'utf16le', 'utf16be'),
    addBOM: fc.boolean(),
  });

  const property = fc.asyncProperty(dialects, async (dialect) => {
    const { ids, showTime, order, headings, separator } = dialect;
    const times = [11, 12, 13].map((day) => Date.UTC(2045, 0, day) + dialect.start * 1000);
    // Only the last time and the last value are sure to show the dialect.
    const values = [
      ...dialect.values.slice(0, 3 * ids.length - 1).map((n) => (n === null ? Number.NaN : n / 1000)),
      0.5,
    ];
    const samples = values.map((value, i) => [ids[i % ids.length], times[Math.floor(i / ids.length)], value] as const);
    const show = (value: number) => (Number.isNaN(value) ? dialect.gap : dialect.showNumber(value));
    const long = [headings, ...samples.map(([id, time, value]) => [id, showTime(time), show(value)])];
    const wide = times.map((time) => [showTime(time), ...samples.filter((s) => s[1] === time).map((s) => show(s[2]))]);
    const rows = order ? long.map((cells) => order.map((i) => cells[i])) : [[headings[1], ...ids], ...wide];
    const text = [...dialect.title, ...rows]
      .map((cells) =>
        [...cells, ...(dialect.trails ? [''] : [])].map((cell) => quoted(cell, separator, dialect.quotesAll)),
      )
      .map((cells) => cells.join(separator))
      .join(dialect.lineEnd);
    const content = iconv.encode(text, dialect.encoding, { addBOM: dialect.addBOM });
    expect((await read(content)).samples, text).toEqual(samples);
  });
  await fc.assert(property, { seed: 7, numRuns: 150 });
});
