import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { executablePath, launchChromium, WEBGPU_FLAGS } from '../support/chromium.ts';
import { click, isHighlight, settle } from './page.ts';
import { edgeErrors, rayCaster } from './panorama-rays.ts';
import { buildTown, HALF_SIDE, hillsideHouses } from './town.ts';

const HOUSES = hillsideHouses(2).map((house) => ({ ...house, base: 0 }));
const METRE = 1 / 111_302;
const [WIDTH, HEIGHT] = [640, 320];

/** A metre east of the first house, with the seam at the back running through that house. */
const STANCE = { lon: +(30 + HALF_SIDE + METRE).toFixed(7), lat: 1.00004, heading: 50, horizon: 0.6 };

describe.skipIf(!executablePath)('the street panorama, if Chromium is installed', () => {
  let browser: Browser;
  let server: Awaited<ReturnType<typeof serve>>;
  let folder: string;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'cityloom-'));
    const files = [await buildTown(folder, 'plain', HOUSES, { ground: 'flat' })];
    files.push(await buildTown(folder, 'draco', HOUSES, { ground: 'flat', compression: 'draco', normals: false }));
    [browser, server] = await Promise.all([launchChromium(WEBGPU_FLAGS), serve({ files, port: 0 })]);
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), server?.close()]);
    rmSync(folder, { recursive: true });
  });

  async function visit(address: string, script: () => void) {
    const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT }, reducedMotion: 'reduce' });
    const errors: string[] = [];
    page.setDefaultTimeout(50_000);
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.addInitScript(script);
    await page.goto(`${server.url}/${address}`);
    return page;
  }

  /** Drawing the map in software would double the tests' time. */
  async function stopMap(page: Page) {
    await page.waitForFunction(() => window.cityloom?.widget.scene.frameState.frameNumber > 0);
    await page.evaluate(() => {
      window.cityloom.widget.useDefaultRenderLoop = false;
    });
  }

  const loaded = (page: Page) => page.waitForSelector('#panorama[aria-busy=false]');
  const linked = (page: Page) =>
    page.evaluate(() =>
      JSON.parse(new URLSearchParams(new URL(window.cityloom.link.url).hash.slice(1)).get('panorama')),
    );
  const pixelsOf = async (page: Page) =>
    sharp(await page.screenshot({ style: '#panorama > :not(canvas) { display: none !important }' }))
      .raw()
      .toBuffer({ resolveWithObject: true });

  it.each([
    { renderer: 'webgpu', city: 'plain', script: () => {} },
    { renderer: 'webgl2', city: 'draco', script: () => delete Navigator.prototype.gpu },
  ])('opens from a link, and agrees with cast rays within a pixel: $renderer', async ({ renderer, city, script }) => {
    const page = await visit(`?city=${city}#panorama=${JSON.stringify(STANCE)}`, script);
    await stopMap(page);
    await loaded(page);
    expect(await page.getAttribute('#panorama canvas', 'data-renderer')).toBe(renderer);

    const groundHeight = await page.evaluate(({ lon, lat }) => window.cityloom.ground.heightAt(lon, lat), STANCE);
    const cast = await rayCaster(`${server.url}/cities/${city}/tileset.json`, STANCE.lon, STANCE.lat, groundHeight);
    const scale = WIDTH / (2 * Math.PI);
    const errors = edgeErrors(await pixelsOf(page), (x, y) =>
      cast((STANCE.heading * Math.PI) / 180 + (x - WIDTH / 2) / scale, (STANCE.horizon * HEIGHT - y) / scale),
    );
    const measured = errors.filter(Number.isFinite);
    expect(measured.length).toBeGreaterThan(500);
    // Two planes can have one colour.
    expect(measured.length / errors.length).toBeGreaterThan(0.95);
    expect(Math.max(...measured)).toBeLessThan(1);
  });

  it('is opened by a click, walked through, saved and closed, and tells what goes wrong', async () => {
    const page = await visit('?city=plain', () => {
      const { createCommandEncoder } = GPUDevice.prototype;
      GPUDevice.prototype.createCommandEncoder = function () {
        Object.assign(window, { device: this, framesDrawn: (window.framesDrawn ?? 0) + 1 });
        return createCommandEncoder.call(this);
      };
    });
    await page.addStyleTag({ content: '.panel, #hint, #building, #header { visibility: hidden }' });
    await settle(page);
    await stopMap(page);
    const choose = (lon: number, lat: number, height: number) => click(page, [lon, lat, height]);
    await page.click('#tool-panorama');
    await choose(HOUSES[3].lon, HOUSES[3].lat, 13);
    await page.waitForSelector('#hint-text:has-text("inside a building")', { state: 'attached' });
    await choose(30.00015, 1, 0);
    await loaded(page);
    expect(Math.abs((await linked(page)).lon - 30.00015)).toBeLessThan(METRE);

    const frames = await page.evaluate(() => window.framesDrawn);
    await page.waitForTimeout(300);
    expect(await page.evaluate(() => window.framesDrawn)).toBe(frames);

    // A quarter of the width is a quarter turn, to face the house in the west.
    await page.mouse.move(200, 150);
    await page.mouse.down();
    await page.mouse.move(200 + WIDTH / 4 + ((await linked(page)).heading / 360) * WIDTH, 150);
    await page.mouse.up();
    await page.waitForSelector('#panorama output:text("W 270°")');
    await page.evaluate(() => window.cityloom.selection.set('house-0'));
    await expect
      .poll(
        async () => {
          const { data, info } = await pixelsOf(page);
          const ahead = (200 * WIDTH + WIDTH / 2) * info.channels;
          return isHighlight([...data.subarray(ahead, ahead + 3)]);
        },
        { timeout: 20_000 },
      )
      .toBe(true);
    await expect
      .poll(
        async () => {
          await page.keyboard.press('ArrowUp');
          return page.textContent('#panorama .toast');
        },
        { timeout: 20_000 },
      )
      .toBe('A building is in the way.');
    expect((await linked(page)).lon - 30 - HALF_SIDE).toBeLessThan(3.4 * METRE);

    await page.getByLabel('Wireframe').last().check();
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Save as a picture').click()]);
    const picture = sharp(await download.path());
    expect(await picture.metadata()).toMatchObject({ format: 'png', width: 4096, height: 1536 });
    // The blue wall ahead, with its diagonal in dark ink.
    const wall = await picture
      .extract({ left: 1300, top: 500, width: 1600, height: 500 })
      .extractChannel('blue')
      .raw()
      .toBuffer();
    expect(wall.filter((blue) => blue > 180).length / wall.length).toBeGreaterThan(0.8);
    expect(wall.filter((blue) => blue < 100).length).toBeGreaterThan(200);

    await page.keyboard.press('Escape');
    expect([await page.locator('#panorama').count(), await linked(page)]).toEqual([0, null]);
    expect(await page.evaluate(() => window.cityloom.selection.id)).toBe('house-0');

    await page.route('**/*.glb', (route) => route.abort());
    await page.click('#tool-panorama');
    await choose(30.00015, 1, 0);
    await page.waitForSelector('#panorama .toast:has-text("could not be loaded")');
    await page.evaluate(() => window.device.destroy());
    await page.waitForSelector('#message-text:has-text("device was lost")');
    expect(await page.locator('#panorama').count()).toBe(0);
  });
});
