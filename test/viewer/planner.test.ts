import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { beforeAll, expect, it } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { build } from '../../tiler/build/build.ts';
import { describeInBrowser, type WatchedPage } from '../support/browser.ts';
import { squareFeature, writeGeoJson } from '../support/cities.ts';
import { suiteFolder } from '../support/folders.ts';
import { click, coloursOf, type Place, settle } from './page.ts';

const NAME = '=HYPERLINK("x") <b>Mill</b>';
/** Each is 11.13 by 11.06 m. */
const FEATURES = [
  squareFeature('tower', 0, 0, { height: 30, name: NAME }),
  squareFeature('shop', 0.0002, 0, { height: 6, 'building:levels': 1 }),
  squareFeature('far', 0.0002, 0.0006, { height: 9 }),
];
const FROM_ABOVE = '#view=[[0.0001,0.0001,160],0,-90]';

describeInBrowser("the planner's tools", (openPage) => {
  const folder = suiteFolder();
  let watched: WatchedPage;
  let page: Page;

  const figures = async (panel: string) =>
    Object.fromEntries(
      await page.$$eval(`${panel} dl > div`, (all) =>
        all.map((div) => [...div.children].map((cell) => cell.textContent)),
      ),
    );
  const camera = () =>
    page.evaluate(() => {
      const { positionCartographic: at, heading } = window.cityloom.widget.camera;
      return { east: at.longitude * 6378137, north: at.latitude * 6335439, height: at.height, heading };
    });

  beforeAll(async () => {
    const { output } = await build({ inputs: [writeGeoJson(folder, FEATURES)], output: `${folder}/mills.db`, jobs: 1 });
    const server = await serve({ files: [output], port: 0 });
    watched = await openPage({
      viewport: { width: 400, height: 560 },
      hasTouch: true,
      reducedMotion: 'reduce',
      timezoneId: 'Asia/Tokyo',
    });
    page = watched.page;
    await page.goto(server.url + FROM_ABOVE);
    await settle(page);
    return async () => {
      await page.close();
      await server.close();
    };
  });

  it('add up a drawn district, and export it with no formula', async () => {
    await page.click('#tool-district');
    const draw = page.locator('#panel-district button:text-is("Draw")');
    const fill = () => draw.evaluate((button) => getComputedStyle(button).backgroundColor);
    const unhovered = await fill();
    await draw.hover();
    expect(await fill()).toBe(unhovered);
    await draw.click();
    for (const [x, y] of [
      [-1, -1],
      [4, -1],
      [4, 2],
      [-1, 2],
    ])
      await click(page, [x * 1e-4, y * 1e-4, 0]);
    await page.click('#hint-done');
    await page.waitForSelector('.histogram');
    expect(await figures('#panel-district')).toMatchObject({
      Buildings: '2',
      Footprint: '246 m²',
      'Floor area': '1,354 m²',
    });

    const [file] = await Promise.all([page.waitForEvent('download'), page.click('button:text-is("Buildings CSV")')]);
    const lines = readFileSync(await file.path(), 'utf8').split('\r\n');
    expect(lines.find((line) => line.startsWith('tower'))).toMatch(
      /^tower,0.00005,0.00005,30,10,estimated,123.09,1230.9\d,/,
    );
    expect(lines.join()).toContain(`"'=HYPERLINK(""x"") <b>Mill</b>"`);
  });

  it('measure a height and a distance', async () => {
    const [towerRoof, shopRoof]: Place[] = [
      [0.00005, 0.00005, 30],
      [0.00025, 0.00005, 6],
    ];
    await page.click('#tool-measure');
    await page.click('button:text-is("Height")');
    await click(page, towerRoof);
    await expect.poll(() => figures('#panel-measure'), { timeout: 20_000 }).toEqual({ Height: '30.0 m' });

    await page.click('button:text-is("Distance")');
    await click(page, towerRoof);
    await click(page, shopRoof);
    await page.click('#hint-done');
    const metres = Object.values(await figures('#panel-measure')).map(Number.parseFloat);
    expect(metres).toEqual([Math.hypot(22.26, 24), 22.26, 24].map((wanted) => expect.closeTo(wanted, 0)));
    await page.click('#panel-measure button:text-is("Clear")');
  });

  it("cast a shadow as long as the sun's height makes it, in the city's own time zone", async () => {
    await page.evaluate(() => Object.assign(window.cityloom.widget.scene.shadowMap, { size: 512 }) && undefined);
    await page.click('#tool-sun');
    await page.fill('#sun-date', '2024-12-21');
    await page.fill('#sun-clock', '11:58');
    await page.keyboard.press('Escape');
    await settle(page);
    // At noon of the solstice, the sun stands 23.44° south of the equator's zenith.
    const tip = 0.0001 + (30 * Math.tan((23.44 * Math.PI) / 180)) / 110_574;
    const [[inside], [beyond]] = await coloursOf(
      page,
      [tip - 1.2e-5, tip + 1.2e-5].map((lat): Place => [0.00005, lat, 0]),
    );
    expect(beyond - inside).toBeGreaterThan(30);
    await page.click('#tool-sun');
    await page.uncheck('#sun-on');
    await page.keyboard.press('Escape');
  });

  it('search, fly and move by keyboard alone', async () => {
    await page.keyboard.press('/');
    await page.keyboard.type('mill');
    await page.keyboard.press('Enter');
    await page.waitForSelector('#building-id:text-is("tower")');
    expect([await page.inputValue('#search'), await page.locator('b').count()]).toEqual([NAME, 0]);
    await expect.poll(() => page.textContent('#building-name'), { timeout: 20_000 }).toBe(NAME);
    await expect.poll(async () => (await camera()).north, { timeout: 20_000 }).toBeLessThan(-30);

    const before = await camera();
    await page.focus('#scene canvas');
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Shift+ArrowLeft');
    await page.keyboard.press('+');
    const after = await camera();
    expect(after.east).toBeGreaterThan(before.east);
    expect(after.height / before.height).toBeCloseTo(0.8, 1);
    expect(after.heading - before.heading).toBeCloseTo((-5 * Math.PI) / 180, 2);
  });

  it('hand the keys to the map for a line, and take them back at its end', async () => {
    await page.focus('#tool-measure');
    for (const key of ['Enter', 'Tab', 'Tab', 'Enter', 'Enter', 'ArrowLeft']) await page.keyboard.press(key);
    await settle(page);
    for (const key of ['Enter', 'Enter']) await page.keyboard.press(key);
    expect(Number.parseFloat((await figures('#panel-measure')).Distance)).toBeGreaterThan(0);
    expect([await page.textContent(':focus'), await page.isVisible('#hint')]).toEqual(['Distance', false]);
    await page.keyboard.press('Escape');
  });

  it('leave the camera quite still, so that nothing is drawn', async () => {
    await settle(page);
    const poses = await page.evaluate(async () => {
      const seen = new Set();
      for (let i = 0; i < 20; i++) {
        const { position, direction, up, heading } = window.cityloom.widget.camera;
        seen.add(String([position, direction, up, heading]));
        await new Promise(requestAnimationFrame);
      }
      return seen.size;
    });
    expect(poses).toBe(1);
  });

  it('come back from the link, and name a part of it that is damaged', async () => {
    const before = await camera();
    await expect.poll(page.url.bind(page), { timeout: 20_000 }).toContain(`,${before.height.toFixed(1).slice(0, -2)}.`);
    const link = page.url();
    await page.goto('about:blank');
    await page.goto(`${link}&sun={"date":"never"}`);
    await page.waitForSelector('#building-id:text-is("tower")');
    expect(Object.values(await camera())).toEqual(Object.values(before).map((value) => expect.closeTo(value, 1)));
    expect(await page.textContent('#message-text')).toContain('"sun" is damaged');
    await page.waitForSelector('.histogram', { state: 'attached' });
    expect(await figures('#panel-district')).toMatchObject({ Buildings: '2' });
    expect(watched.errors).toEqual([]);
  });

  it('keep a failure, a notice and a hint all in sight', async () => {
    await page.click('#tool-panorama');
    await page.click('#share');
    await page.waitForSelector('#notice');
    const boxes = await page.$$eval('#toasts > *', (all) => all.map((toast) => toast.getBoundingClientRect().toJSON()));
    expect(boxes.map(({ top, height }, i) => height > 0 && top >= (boxes[i - 1]?.bottom ?? 0))).toEqual([
      true,
      true,
      true,
    ]);
    expect(await page.textContent('#message-text')).toContain('"sun" is damaged');
  });

  it('do not pass a tap on to the sheet that it brings back', async () => {
    await page.click('#tool-district');
    const { x, y } = await page.locator('#panel-district button:text-is("Clear")').boundingBox();
    await page.click('#panel-district button:text-is("Draw")');
    for (let taps = 0; taps < 2; taps++) await page.touchscreen.tap(x + 20, y + 10);
    await page.getByText('A district needs three corners').waitFor();
    expect(await figures('#panel-district')).toMatchObject({ Buildings: '2' });
  });
});
