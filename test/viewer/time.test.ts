import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { beforeAll, expect, it } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { build } from '../../tiler/build/build.ts';
import { addSeries } from '../../tiler/series/add.ts';
import { describeInBrowser, type WatchedPage } from '../support/browser.ts';
import { squareFeature, writeGeoJson } from '../support/cities.ts';
import { suiteFolder } from '../support/folders.ts';
import { coloursOf, type Place, settle } from './page.ts';

/** Generated: two terraces of two houses, which merge into a block each. */
const DATES = [
  { start_date: 1900, end_date: 1960 },
  { start_date: '1910s' },
  { start_date: '2040-05' },
  { start_date: 2045 },
];
const HOUSES = DATES.map((dates, i) =>
  squareFeature(`way/${i}`, 10 + (i % 2) * 1e-4, 1 + (i >> 1) * 6e-4, { ...dates, height: i < 2 ? 6 : 20 }),
);
const ROOFS = HOUSES.map((_, i): Place => [10.00005 + (i % 2) * 1e-4, 1.00005 + (i >> 1) * 6e-4, i < 2 ? 6 : 20]);

/** The first terrace's houses are always far apart. The second's are low for a day, then high, and at last between. */
const valuesAt = (hour: number) => [1, 99, ...Array(2).fill(hour < 24 ? 1 : hour < 47 ? 99 : 40)];

/** The ramp runs from yellow through red to purple. */
function shadeOf([red, green, blue]: number[]) {
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 40) return 'none';
  if (blue > red) return 'high';
  return green > 0.85 * red ? 'low' : 'middle';
}

describeInBrowser('time in the viewer', (openPage) => {
  const folder = suiteFolder();
  let watched: WatchedPage;
  let page: Page;

  async function shadesAt(level: 'blocks' | 'finest') {
    await page.evaluate((isBlocks) => {
      const { tileset } = window.cityloom;
      tileset.maximumScreenSpaceError = isBlocks ? tileset.root._screenSpaceError * 1.01 : 0;
    }, level === 'blocks');
    await settle(page);
    return (await coloursOf(page, ROOFS)).map(shadeOf);
  }
  const expectShades = (level, shades) => expect.poll(() => shadesAt(level), { timeout: 30_000 }).toEqual(shades);

  beforeAll(async () => {
    const [city, file] = [join(folder, 'town.db'), join(folder, 'energy.csv')];
    await build({ inputs: [writeGeoJson(folder, HOUSES)], output: city, jobs: 1 });
    const rows = Array.from({ length: 48 }, (_, hour) => [
      new Date(Date.UTC(2025, 0, 1, hour)).toISOString(),
      ...valuesAt(hour),
    ]);
    writeFileSync(file, [['time', ...HOUSES.map(({ id }) => id)], ...rows].join('\n'));
    await addSeries({ city, input: file, name: 'energy', tolerance: 0, unit: '<b>kWh</b>', generated: true });
    const server = await serve({ files: [city], port: 0 });
    watched = await openPage({ viewport: { width: 400, height: 520 } });
    page = watched.page;
    await page.goto(`${server.url}/#series=["energy",0]&view=[[10.0001,1.0001,190],0,-90]`);
    await settle(page);
    return async () => {
      await page.close();
      await server.close();
    };
  });

  it('colours buildings by their values, and blocks by the mean of theirs', async () => {
    expect(await page.textContent('#timeline h3')).toBe('energy (generated) in <b>kWh</b>');
    await expectShades('finest', ['low', 'high', 'low', 'low']);
    await expectShades('blocks', ['middle', 'middle', 'low', 'low']);
  });

  it('scrubs inside a window without a request', async () => {
    const before = watched.requests.length;
    await page.fill('#timeline-slider', '30');
    expect(await shadesAt('blocks')).toEqual(['middle', 'middle', 'high', 'high']);
    expect(await shadesAt('finest')).toEqual(['low', 'high', 'high', 'high']);
    expect(await page.textContent('#timeline-time')).toMatch(/2 Jan 2025.*06:00 UTC/);
    expect(watched.requests.slice(before)).toEqual([]);
  });

  it('charts the selected building, and plays to the end', async () => {
    await page.fill('#timeline-slider', '23');
    await page.evaluate(() => window.cityloom.selection.set('way/2'));
    await page.waitForSelector('#chart canvas');
    expect(Number.parseFloat(await page.textContent('#chart-value'))).toBeCloseTo(1, 1);
    await page.selectOption('#timeline select', '48');
    await page.click('#timeline-play');
    await page.waitForSelector('#timeline-time:text("2 Jan 2025, 23:00")');
    expect(Number.parseFloat(await page.textContent('#chart-value'))).toBeCloseTo(40, 1);
    expect(await page.isVisible('#timeline-play')).toBe(true);
    await page.click('#building-close');
  });

  it('shows the city as it was, and as it will be', async () => {
    const standingIn = async (year: string) => {
      await page.click('#tool-time');
      await page.check('#year-on');
      await page.waitForSelector('#year-count:text("of 4 dated")');
      await page.fill('#year', year);
      await page.keyboard.press('Escape');
      return (await shadesAt('finest')).map((shade) => shade !== 'none');
    };
    expect(await standingIn('1905')).toEqual([true, false, false, false]);
    expect(await standingIn('2040')).toEqual([false, true, true, false]);
    await standingIn('1990');
    await expectShades('blocks', ['middle', 'middle', 'none', 'none']);
    expect(watched.errors).toEqual([]);
  });
});
