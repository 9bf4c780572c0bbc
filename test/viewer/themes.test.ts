import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { describeInBrowser } from '../support/browser.ts';
import { buildTown, squareFeature } from '../support/cities.ts';
import { coloursOf, type Place, settle } from './page.ts';

const TOKEN = 'write-token-0123456789';
const MARKUP = '<img src=x onerror=alert(1)>';

/** Generated: a low terrace and a tall one, which merge into a block each. */
const house = (i: number, use: string) =>
  squareFeature(`house-${i}`, 10 + (i % 2) * 1e-4, 1 + Math.floor(i / 2) * 6e-4, { use, height: i < 2 ? 6 : 20 });
const ROOFS: Place[] = [
  [10.00005, 1.00005, 6],
  [10.00005, 1.00065, 20],
];

/** The first two colours of categories, or the ground. */
const hueOf = ([red, , blue]: number[]) => (red > blue + 100 ? 'orange' : blue > red + 80 ? 'blue' : 'none');

describeInBrowser('colours and filters', (openPage) => {
  it('hold on blocks and on buildings, follow the city, and come back from the link', async () => {
    const houses = ['home', 'home', MARKUP, MARKUP].map((use, i) => house(i, use));
    const { summary } = await buildTown(houses, { jobs: 1, ground: 'flat', tileAttributes: 'none' });
    const { url, close } = await serve({ files: [summary.output], port: 0, access: { writeToken: TOKEN } });
    onTestFinished(close);
    const { page, errors, requests } = await openPage({ viewport: { width: 1000, height: 320 } });
    onTestFinished(() => page.close());
    const huesAt = async (level: 'blocks' | 'finest') => {
      await page.evaluate(
        (error) => {
          const { tileset, widget } = window.cityloom;
          // Just too lax to refine the root.
          tileset.maximumScreenSpaceError = error && tileset.root._screenSpaceError * 1.01;
          widget.scene.requestRender();
        },
        Number(level === 'blocks'),
      );
      await settle(page);
      const isBlocks = await page.evaluate(() => window.cityloom.tileset._selectedTiles[0].parent === undefined);
      expect(isBlocks).toBe(level === 'blocks');
      return (await coloursOf(page, ROOFS)).map(hueOf);
    };

    await page.goto(`${url}/#colour="use"`);
    await page.locator('#legend li').first().waitFor();
    expect(await page.locator('#legend li').allTextContents()).toEqual(['home2', `${MARKUP}2`]);
    await settle(page);
    expect(await huesAt('finest')).toEqual(['orange', 'blue']);
    await huesAt('blocks');
    await expect.poll(() => huesAt('blocks')).toEqual(['orange', 'blue']);

    await page.getByRole('button', { name: 'Colour and filter' }).click();
    await page.getByRole('button', { name: 'Add a filter' }).click();
    await page.getByLabel('Value', { exact: true }).fill('10');
    await page.getByText('2 of 4 buildings match').waitFor();
    await page.getByRole('button', { name: 'Close' }).filter({ visible: true }).click();
    expect(await huesAt('blocks')).toEqual(['none', 'blue']);
    expect(await huesAt('finest')).toEqual(['none', 'blue']);

    const body = JSON.stringify(squareFeature('house-0', 10, 1, { use: 'home', height: 10 }));
    const headers = { Authorization: `Bearer ${TOKEN}` };
    await fetch(`${url}/cities/town/buildings/house-0`, { method: 'PUT', body, headers });
    await page.getByText('3 of 4 buildings match').waitFor();

    await page.reload();
    await page.getByText('3 of 4 buildings match').waitFor();
    await page.getByRole('button', { name: 'Colour and filter' }).click();
    await page.getByRole('button', { name: 'Select matches' }).click();
    await page.waitForFunction(() => window.cityloom.selection.levels.size === 3);
    expect(await page.evaluate(() => window.cityloom.selection.levels.has('house-1'))).toBe(false);
    expect(requests.filter((request) => request.endsWith('/x'))).toEqual([]);
    expect(errors).toEqual([]);
  });
});
