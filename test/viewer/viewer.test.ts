import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { coloursAt, describeInBrowser, type WatchedPage } from '../support/browser.ts';
import { suiteFolder } from '../support/folders.ts';
import { click, coloursOf, framesDrawn, isHighlight, onScreen, type Place, settle } from './page.ts';
import { buildTown, HALF_SIDE, type House, hillsideHouses, WALL_HEIGHT } from './town.ts';

const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';
const HOUSES = hillsideHouses(3, [
  {
    id: `way/1 {100%} é ${MARKUP}`,
    attributes: { [MARKUP]: MARKUP, serial: 9007199254740993n, owner: { tags: ['a', 'b'] } },
  },
]);
const [MARKED, PLAIN] = HOUSES;

const roofOf = ({ lon, lat, base }: House): Place => [lon, lat - HALF_SIDE / 2, base + WALL_HEIGHT + 1.5];
const southWallOf = ({ lon, lat, base }: House, height = 5): Place => [lon, lat - HALF_SIDE, base + height];
const eastWallOf = ({ lon, lat, base }: House): Place => [lon + HALF_SIDE, lat, base + 7];

/** Makes CesiumJS draw the level that it would at another distance. Each level's error is below its parent's. */
async function showLevel(page: Page, level: 'coarsest' | 'with features' | 'finest') {
  await page.evaluate((wanted) => {
    const { tileset } = window.cityloom;
    const errors = [];
    for (let tile = tileset.root; tile; tile = tile.children[0]) {
      if (!tile.hasEmptyContent) errors.push(tile.geometricError);
    }
    const error = { coarsest: errors[0], 'with features': errors[1], finest: 0 }[wanted];
    const pixelsPerMetre = tileset.root._screenSpaceError / tileset.root.geometricError;
    tileset.maximumScreenSpaceError = 1.01 * error * pixelsPerMetre;
  }, level);
  await settle(page);
}

describeInBrowser('the viewer', (openPage) => {
  const folder = suiteFolder();
  let files: string[];
  let url: string;

  beforeAll(async () => {
    const level = HOUSES.map((house) => ({ ...house, base: 0 }));
    files = [
      await buildTown(folder, 'Hill town', HOUSES, { tileAttributes: 'none', normals: false, attribution: [MARKUP] }),
      await buildTown(folder, 'Ærø & co', level, { compression: 'draco' }),
    ];
    const server = await serve({ files, port: 0 });
    url = server.url;
    return server.close;
  });

  async function visit(address: string, prepare?: (page: Page) => Promise<unknown>) {
    const watched = await openPage({ viewport: { width: 360, height: 480 } });
    onTestFinished(() => watched.page.close());
    await prepare?.(watched.page);
    await watched.page.goto(address);
    return watched;
  }

  describe('on a hillside town without normals or attributes in its tiles', () => {
    let watched: WatchedPage;
    let page: Page;

    beforeAll(async () => {
      watched = await openPage({ viewport: { width: 760, height: 400 }, reducedMotion: 'reduce' });
      page = watched.page;
      // Midnight in the town.
      await page.clock.setFixedTime('2024-06-21T22:00Z');
      await page.goto(url);
      await settle(page);
      await showLevel(page, 'finest');
      return () => page.close();
    });

    it('opens with the whole town filling the frame', async () => {
      const points = await onScreen(
        page,
        HOUSES.flatMap((house) => [roofOf(house), southWallOf(house, 0)]),
      );
      for (const { x, y } of points) expect([x > 0 && x < 760, y > 0 && y < 400]).toEqual([true, true]);
      const heights = points.map(({ y }) => y);
      expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(180);
      expect(await page.isVisible('#loading')).toBe(false);
    });

    it('lights walls of different headings differently, even at night', async () => {
      const [[south], [east]] = await coloursOf(page, [southWallOf(MARKED), eastWallOf(MARKED)]);
      expect(east).toBeGreaterThan(150);
      expect(south - east).toBeGreaterThan(30);
    });

    it('sets even shaded walls off against a darker ground, and keeps the shade warm', async () => {
      const ground: Place = [MARKED.lon + 2.5 * HALF_SIDE, MARKED.lat - 2 * HALF_SIDE, MARKED.base];
      const [shaded, street] = await coloursOf(page, [eastWallOf(MARKED), ground]);
      expect(shaded[1] - street[1]).toBeGreaterThan(20);
      expect(shaded[0] - shaded[2]).toBeGreaterThan(15);
    });

    it('stands every house on a ground that shows its relief', async () => {
      const feet = HOUSES.map((house) => southWallOf(house, 0));
      const depths = await page.evaluate((places) => {
        const { scene, camera } = window.cityloom.widget;
        const { fromDegrees } = camera.positionCartographic.constructor;
        return places.map(([lon, lat, base]) => scene.globe.getHeight(fromDegrees(lon, lat)) - base);
      }, feet);
      expect(Math.min(...depths)).toBeGreaterThan(-0.2);
      expect(Math.max(...depths)).toBeLessThan(1);

      const column = Array.from({ length: 20 }, (_, i) => ({ x: 120, y: 90 + 15 * i }));
      expect(new Set((await coloursAt(page, column)).map(String)).size).toBeGreaterThan(3);
    });

    it("shows a clicked building's attributes, exactly and as text", async () => {
      await click(page, roofOf(MARKED));
      await page.waitForSelector('#building dl');
      expect(await page.textContent('#building-id')).toBe(MARKED.id);
      expect(await page.locator('#building dt').allTextContents()).toEqual([MARKUP, 'serial', 'owner', 'tags']);
      expect(await page.locator('#building dd:not(:has(dl))').allTextContents()).toEqual([
        MARKUP,
        '9007199254740993',
        'a, b',
      ]);
      expect(await page.textContent('#credits')).toContain(MARKUP);
      expect(await page.locator('img, b').count()).toBe(0);
    });

    it('highlights that building alone at every level that has it, until Escape', async () => {
      const highlighted = async () =>
        (await coloursOf(page, [southWallOf(MARKED), southWallOf(PLAIN)])).map(isHighlight);
      await click(page, roofOf(MARKED));
      for (const level of ['with features', 'finest'] as const) {
        await showLevel(page, level);
        expect(await highlighted()).toEqual([true, false]);
      }
      await page.keyboard.press('Escape');
      await settle(page);
      expect(await highlighted()).toEqual([false, false]);
      expect(await page.isVisible('#building')).toBe(false);
    });

    it('draws nothing while idle', async () => {
      await settle(page);
      await expect.poll(() => framesDrawn(page), { timeout: 10_000 }).toBe(0);
    });

    it('flies closer when a merged block is clicked', async () => {
      const heightAboveTown = () =>
        page.evaluate(() => window.cityloom.widget.camera.positionCartographic.height - 1200);
      const before = await heightAboveTown();
      await showLevel(page, 'coarsest');
      await click(page, southWallOf(MARKED));
      await expect.poll(heightAboveTown).toBeLessThan(before / 2);
      expect(await page.isVisible('#building')).toBe(false);
    });

    it('has asked no other host for anything, and met no error', () => {
      expect(watched.requests.filter((address) => !address.startsWith(`${url}/`))).toEqual([]);
      expect(watched.errors).toEqual([]);
    });
  });

  it('names a city that does not exist, and opens the one chosen instead', async () => {
    const { page } = await visit(`${url}/?city=Atlantis`);
    await page.waitForSelector('#message :text("There is no city")');
    await page.selectOption('#city-chooser', 'Ærø & co');
    await settle(page);
    await click(page, roofOf({ ...HOUSES[4], base: 0 }));
    await page.waitForSelector('#building :text("house-4")');
    expect(await page.isVisible('#message')).toBe(false);
    await page.click('#building-close');
    expect(await page.isVisible('#building')).toBe(false);
  });

  it.each([
    ['**/*.glb', 'Some buildings could not be loaded.'],
    ['**/*.bin', 'Part of the ground could not be loaded.'],
    ['**/cities', 'The server cannot be reached.'],
  ])('says so when %s fails', async (pattern, message) => {
    const { page } = await visit(url, (fresh) => fresh.route(pattern, (route) => route.abort()));
    await page.waitForSelector('#message');
    expect(await page.textContent('#message-text')).toBe(message);
  });

  it('drapes a basemap over the ground, with its credit', async () => {
    const greenPixel = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGNg+M8AAAICAQB7CYF4AAAAAElFTkSuQmCC';
    const map = createServer((_, response) =>
      response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end(Buffer.from(greenPixel, 'base64')),
    );
    await once(map.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void map.close());
    const template = `http://127.0.0.1:${(map.address() as AddressInfo).port}/{z}/{x}/{-y}.png`;
    const server = await serve({ files: [files[1]], port: 0, basemap: { url: template, credit: '© Green' } });
    onTestFinished(server.close);

    const { page, errors } = await visit(server.url);
    await settle(page);
    const [[red, green]] = await coloursAt(page, [{ x: 20, y: 400 }]);
    expect(green - red).toBeGreaterThan(200);
    expect(await page.textContent('#credits')).toContain('© Green');
    expect(errors).toEqual([]);
  });
});
