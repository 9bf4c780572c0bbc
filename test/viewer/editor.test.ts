import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { serve as listen } from '@hono/node-server';
import { Hono } from 'hono';
import type { Page } from 'playwright-core';
import proj4 from 'proj4';
import sharp from 'sharp';
import { expect, it, onTestFinished } from 'vitest';
import { createAppWithViewer, serve } from '../../src/server/node.ts';
import { toLinear } from '../../tiler/model/colour.ts';
import { coloursAt, describeInBrowser } from '../support/browser.ts';
import { buildTown, squareFeature, walkTiles } from '../support/cities.ts';
import { decodeCorners } from '../support/glb.ts';

const [WRITE, READ] = ['write-token-0123456789', 'read-token-0123456789'];
const ID = 'way/1 <b>';
const EDITOR = `editor?${new URLSearchParams({ city: 'town', building: ID })}`;
const VIEWPORT = { width: 1000, height: 560 };
const GLASS = '#2040c0';

const geocentric = proj4('WGS84', '+proj=geocent +datum=WGS84');
const buildHouse = () => buildTown([squareFeature(ID, 10, 1, { height: 9 })], { jobs: 1, ground: 'flat' });
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const previewed = (page: Page) => page.locator('#preview[aria-busy="false"]').waitFor();
const wouldWarn = (page: Page) => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

async function centreOf(page: Page, selector: string) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** The corners of that colour in the finest tiles that a server streams, as longitude, latitude and height. */
async function cornersInTiles(url: string, colour: string) {
  const get = async (key: string) => {
    const response = await fetch(`${url}/cities/town/${key}`, { headers: { Authorization: `Bearer ${READ}` } });
    return gzipSync(await response.arrayBuffer());
  };
  const light = toLinear(Number.parseInt(colour.slice(1), 16));
  const leaves = (await walkTiles({ get })).tiles.filter(({ isLeaf }) => isLeaf);
  const corners = leaves.map(async ({ glb, origin }) =>
    (await decodeCorners(glb))
      .filter((corner) => corner.colour.every((value, k) => Math.abs(value - light[k]) < 0.01))
      .map(({ position }) => geocentric.inverse(position.map((value, k) => value + origin[k]))),
  );
  return (await Promise.all(corners)).flat();
}

/** The values that differ by more than 2 cm, in order. */
const distinct = (metres: number[]) =>
  metres.toSorted((a, b) => a - b).filter((value, i, all) => !i || value - all[i - 1] > 0.02);

describeInBrowser('the editor', (openPage) => {
  it('draws a facade over a photo and saves it to a private server, whose tiles then show it', async () => {
    const { summary } = await buildHouse();
    const { url, close } = await serve({
      files: [summary.output],
      port: 0,
      access: { writeToken: WRITE, readTokens: [READ] },
    });
    onTestFinished(close);
    const { page, requests, errors } = await openPage({ viewport: VIEWPORT });
    onTestFinished(() => page.close());
    expect(await cornersInTiles(url, GLASS)).toEqual([]);

    await page.goto(`${url}/${EDITOR}#token=${READ}&view=1`);
    await page.getByRole('heading', { name: ID }).waitFor();
    expect(await page.getByRole('link', { name: 'Back' }).getAttribute('href')).toBe('./?city=town#view=1');
    const walls = page.getByRole('combobox', { name: 'Wall' });
    await walls.selectOption(await walls.getByText('South').textContent());
    const buffer = await sharp({ create: { width: 110, height: 90, channels: 3, background: '#c03020' } })
      .png()
      .toBuffer();
    await page.getByLabel('Files to open').setInputFiles({ name: 'wall.png', mimeType: 'image/png', buffer });
    await page.getByRole('img', { name: 'The wall' }).waitFor();

    await press(page, 'Mirror');
    const stage = await page.locator('#stage').boundingBox();
    await page.mouse.click(stage.x + 0.9 * stage.width, stage.y + 20);
    await press(page, 'Window');
    // The 11.13 m wall has a window of 1.3 m in the middle of each half. The right one is widened outwards.
    const edge = await centreOf(page, '[aria-label="Right edge"]');
    await page.mouse.move(edge.x, edge.y);
    await page.mouse.down();
    await page.mouse.move(edge.x + stage.width / 11.13, edge.y, { steps: 3 });
    await page.mouse.up();
    await page.getByLabel('Upper edge').press('Shift+ArrowUp');
    await press(page, 'Blank wall');
    await page.keyboard.press('Control+z');
    await page.getByText('Whole wall', { exact: true }).click();
    await page.getByLabel('Glass').fill(GLASS);
    expect(await wouldWarn(page)).toBe(true);

    await press(page, 'Save');
    await page.getByLabel('Write token').fill(READ);
    await page.keyboard.press('Enter');
    await page.getByText('The server refused that token.').waitFor();
    await page.route('**/facades', (route) => route.abort(), { times: 1 });
    await page.getByLabel('Write token').fill(WRITE);
    await page.keyboard.press('Enter');
    await page.getByText('Not saved. The server cannot be reached.').waitFor();
    await press(page, 'Save');
    await page.getByText('Saved.', { exact: true }).waitFor();
    expect(await wouldWarn(page)).toBe(false);

    const glass = await cornersInTiles(url, GLASS);
    const near = (metres: number[]) => metres.map((value) => expect.closeTo(value, 1));
    expect(distinct(glass.map(([lon]) => (lon - 10) * 111_303))).toEqual(near([1.13, 3.43, 7.7, 10]));
    const [sill, top] = distinct(glass.map(([, , height]) => height));
    expect(top - sill).toBeCloseTo(2.05, 1);
    expect(distinct(glass.map(([, lat]) => (lat - 1) * 110_575))).toEqual(near([0.2]));

    await page.reload();
    await page.getByRole('treeitem', { name: 'Window sides' }).waitFor();
    await page.getByText('Whole wall', { exact: true }).click();
    await previewed(page);
    await page.getByLabel('Show the photo on the wall').check();
    const middle = await centreOf(page, '#preview');
    const redness = async () => (await coloursAt(page, [middle])).map(([red, , blue]) => red - blue)[0];
    await expect.poll(redness, { timeout: 20_000 }).toBeGreaterThan(100);
    expect(requests.filter((address) => /cesium|token/i.test(address))).toEqual([]);
    expect(errors.filter((error) => !/403|ERR_FAILED/.test(error))).toEqual([]);
  });

  it("marks a style's faults, outlasts a runaway, and downloads from a read-only server under a path", async () => {
    const { city } = await buildHouse();
    const proxy = new Hono().mount('/maps', createAppWithViewer({ cities: { town: city } }).fetch);
    const server = listen({ fetch: proxy.fetch, port: 0, hostname: '127.0.0.1' });
    onTestFinished(() => void server.close());
    const { page, errors } = await openPage({ viewport: { width: 384, height: 720 }, hasTouch: true });
    onTestFinished(() => page.close());
    await page.goto(`http://127.0.0.1:${server.address().port}/maps/${EDITOR}`);
    const downloadBy = async (name: string) => {
      const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
      return readFileSync(await download.path(), 'utf8');
    };

    await page.getByRole('button', { name: 'Grid of windows' }).tap();
    await press(page, 'Save');
    await page.getByText('This server is read-only').waitFor();
    await press(page, 'Dismiss');
    expect(JSON.parse(await downloadBy('Download as JSON')).tree).toMatchObject({ rows: 3, columns: 4 });

    await page.getByRole('tab', { name: 'Style' }).tap();
    const [rules, size] = [page.getByLabel('Rules', { exact: true }), page.locator('#preview-note')];
    await rules.fill('Wall --> colour(#b5705a)');
    await size.getByText('10 triangles', { exact: true }).waitFor();
    await rules.fill('// <img src=x>\nWall --> splat(y) { 1: draw }');
    await page.getByRole('button', { name: 'mine.cga:2:10: no operation splat' }).click();
    expect(await page.locator('.faulty mark').textContent()).toBe('splat');
    expect(await rules.evaluate((area: HTMLTextAreaElement) => area.selectionStart)).toBe(24);
    await rules.fill('Wall --> Wall');
    await page.getByRole('button', { name: /mine.cga:1:.*48/ }).waitFor();
    expect(await size.textContent()).toBe('10 triangles');

    await rules.fill('Wall --> repeat(x, 0.03) repeat(y, 0.02) colour(#b5705a)');
    await page.locator('#preview[aria-busy="true"]').waitFor();
    const halved = 'Wall --> split(y) { 2: colour(#b5705a) | ~1: draw }';
    await rules.fill(halved);
    await size.getByText('18 triangles', { exact: true }).waitFor();
    expect(await downloadBy('Download .cga')).toBe(halved);
    expect(errors).toEqual([]);
  });
});
