import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { coloursAt, describeInBrowser, type WatchedPage } from '../support/browser.ts';
import { suiteFolder } from '../support/folders.ts';
import { framesDrawn, settle } from './page.ts';
import {
  beyond,
  buildRoundTown,
  DOME,
  drawFrame,
  HEIGHT,
  lookAt,
  SHED,
  TOWER,
  trueDome,
  WIDTH,
} from './refinement-scene.ts';

const CITIES = {
  meshopt: {},
  draco: { compression: 'draco' },
  plain: { compression: 'none' },
  bare: { normals: false },
};

const toggle = (page: Page, label: string) => page.getByLabel(label).dispatchEvent('click');

/** The panel's report, which is read from the GPU. */
async function tally(page: Page) {
  await drawFrame(page);
  await page.dispatchEvent('#tool-detail', 'click');
  const text = await page.textContent('#panel-detail [aria-busy=false]');
  await page.dispatchEvent('#tool-detail', 'click');
  const [coarse = 0, drawn = 0] = text.replaceAll(',', '').match(/\d+/g)?.map(Number) ?? [];
  return { coarse, drawn };
}

async function coarseAndRefined(page: Page) {
  await toggle(page, 'Refine curved');
  const coarse = (await drawFrame(page)).rows;
  await toggle(page, 'Refine curved');
  return [coarse, (await drawFrame(page)).rows];
}

describeInBrowser('refinement in the globe', (openPage) => {
  const folder = suiteFolder();
  let server: Awaited<ReturnType<typeof serve>>;
  let shared: WatchedPage;
  let page: Page;

  async function visit(city: string, hash = '') {
    const watched = await openPage({ viewport: { width: WIDTH, height: HEIGHT } });
    await watched.page.goto(`${server.url}/?city=${city}${hash}`);
    await watched.page.waitForFunction(() => window.cityloom);
    await watched.page.evaluate(() => {
      window.cityloom.widget.scene.globe.show = false;
    });
    await lookAt(watched.page, DOME);
    await settle(watched.page);
    return watched;
  }

  async function expectRoundDome(on: Page) {
    const truth = trueDome(32);
    const [coarse, refined] = (await coarseAndRefined(on)).map(
      (rows) => beyond(rows, truth).length + beyond(truth, rows).length,
    );
    expect(coarse).toBeGreaterThan(300);
    expect(refined).toBeLessThan(coarse / 4);
  }

  async function expectNoCracks(on: Page, views: [number, object][]) {
    for (const [east, view] of views) {
      await lookAt(on, east, view);
      // Each building is convex, and no other is in view.
      const rows = (await drawFrame(on)).rows.map((row) => row.trim());
      expect(rows.join('').length).toBeGreaterThan(20_000);
      expect(rows.filter((row) => /#{3} +#{3}/.test(row))).toEqual([]);
    }
  }

  beforeAll(async () => {
    const files = [];
    for (const [name, options] of Object.entries(CITIES)) files.push(await buildRoundTown(folder, name, options));
    server = await serve({ files, port: 0 });
    shared = await visit('meshopt');
    page = shared.page;
    await tally(page);
  });
  afterAll(() => server.close());

  it("cuts a dome's silhouette error at least fourfold", async () => {
    for (const heading of [0, 15]) {
      await lookAt(page, DOME, { heading });
      await expectRoundDome(page);
    }
  });

  it('shows no background through edges, creases or the rim of a flat roof', async () => {
    await expectNoCracks(page, [
      [DOME, { heading: 10, pitch: -20 }],
      [DOME, { heading: 170, pitch: -70, range: 16 }],
      [DOME, { heading: 0, range: 14, turn: 25 }],
      [TOWER, { heading: 5, pitch: -45 }],
      [TOWER, { heading: 190, pitch: -65, range: 20 }],
    ]);
  });

  it('leaves flat buildings as they are', async () => {
    await lookAt(page, SHED, { heading: 300, pitch: -60, range: 40 });
    const [coarse, refined] = await coarseAndRefined(page);
    expect(coarse.join('')).toContain('#');
    expect(refined).toEqual(coarse);
  });

  it('draws fewer triangles with distance, and moves no geometry to do so', async () => {
    const [drawn, sent] = [[], []];
    for (const range of [25, 100, 400]) {
      await lookAt(page, DOME, { range });
      const { calls } = await drawFrame(page);
      expect(calls.filter(([name]) => /^(buffer|tex).*(Data|Image)|^getBuffer|^readPixels/.test(name))).toEqual([]);
      sent.push(calls.reduce((sum, [name, , , count]) => sum + (name === 'drawArrays' ? count / 3 : 0), 0));
      drawn.push((await tally(page)).drawn);
      expect(sent.at(-1)).toBeGreaterThanOrEqual(drawn.at(-1));
    }
    for (const counts of [drawn, sent]) {
      expect(counts[0]).toBeGreaterThan(2 * counts[1]);
      expect(counts[1]).toBeGreaterThan(1.5 * counts[2]);
    }
  });

  it('leaves coarse what is off the screen or faces away', async () => {
    await lookAt(page, SHED, { range: 25 });
    const aside = await tally(page);
    expect(aside.coarse).toBeGreaterThan(200);
    expect(aside.drawn).toBe(aside.coarse);
    // The dome is about as far from both places, but shows its face only to the first.
    await lookAt(page, DOME, { range: 110, pitch: -89 });
    const above = await tally(page);
    await lookAt(page, DOME, { range: 100, pitch: 89 });
    const below = await tally(page);
    expect(below.drawn - below.coarse).toBeLessThan(0.7 * (above.drawn - above.coarse));
  });

  it('picks a bulge that lies outside the coarse mesh, and shows it through another building', async () => {
    await lookAt(page, DOME, { range: 22 });
    const [coarse, refined] = await coarseAndRefined(page);
    const pixel = beyond(refined, coarse).find(
      ({ x, y }) => x > WIDTH / 2 && y > 120 && refined[y].startsWith('#####', x - 2) && coarse[y][x - 3] === ' ',
    );
    await page.mouse.click(pixel.x, pixel.y);
    await page.waitForSelector('#building-id:text-is("dome")');

    // The tower stands in the way, and a narrow view makes the bulge wide enough to sample.
    await lookAt(page, DOME, { heading: 270, range: 85 });
    await page.addStyleTag({ content: 'body > :not(#scene) { visibility: hidden }' });
    const radius = await page.evaluate((width) => {
      window.cityloom.widget.camera.frustum.fov = 0.26;
      return (width / 2 / Math.tan(0.13)) * Math.tan(Math.asin(10 / 85));
    }, WIDTH);
    const [onBulge, outside] = [-2, 12].map((offset) => ({ x: Math.round(WIDTH / 2 + radius + offset), y: 170 }));
    const showsThrough = async () => {
      await drawFrame(page);
      const colours = await coloursAt(page, [onBulge, outside]);
      await toggle(page, 'Refine curved');
      return colours.map(([red, , blue]) => blue > red);
    };
    const [whenRefined, whenCoarse] = [await showsThrough(), await showsThrough()];
    await page.evaluate(() => {
      window.cityloom.widget.camera.frustum.fov = Math.PI / 3;
      window.cityloom.selection.clear();
    });
    expect({ whenRefined, whenCoarse }).toEqual({ whenRefined: [true, false], whenCoarse: [false, false] });
  });

  it('shows a wireframe, keeps it in the link, and then rests', async () => {
    await lookAt(page, DOME);
    const line = Array.from({ length: 200 }, (_, i) => ({ x: 140 + i, y: 150 }));
    const inked = async () => {
      await drawFrame(page);
      return (await coloursAt(page, line)).filter(([red, , blue]) => blue > red - 10).length;
    };
    expect(await inked()).toBe(0);
    await toggle(page, 'Wireframe');
    expect(await inked()).toBeGreaterThan(3);
    await page.waitForFunction(() => decodeURIComponent(location.hash).includes('"wireframe":true'));

    await expect.poll(() => framesDrawn(page), { timeout: 10_000 }).toBe(0);
  });

  it('frees what it made when the tile goes', async () => {
    const leaked = await page.evaluate(() => {
      const { widget, tileset } = window.cityloom;
      const gl = widget.canvas.getContext('webgl2');
      const { uniformMap } = widget.scene.frameState.commandList.find((command) => command.uniformMap?.u_patches);
      const textures = [uniformMap.u_patches()._texture, uniformMap.u_selection()._texture];
      const alive = () => textures.filter((texture) => gl.isTexture(texture)).length;
      const before = alive();
      widget.useDefaultRenderLoop = false;
      widget.scene.primitives.remove(tileset);
      return [before, alive()];
    });
    expect(leaked).toEqual([2, 0]);
    expect(shared.errors).toEqual([]);
    await page.close();
  });

  it.each(['draco', 'plain'])('refines %s tiles too', async (city) => {
    const other = await visit(city);
    onTestFinished(() => other.page.close());
    await tally(other.page);
    await expectRoundDome(other.page);
    await expectNoCracks(other.page, [[TOWER, { heading: 5, pitch: -45 }]]);
    expect(other.errors).toEqual([]);
  });

  it('leaves tiles without normals alone, and takes its settings from the link', async () => {
    const other = await visit('bare', '#detail={"level":"high","curves":true,"wireframe":true}');
    onTestFinished(() => other.page.close());
    expect(await tally(other.page)).toEqual({ coarse: 0, drawn: 0 });
    expect(await other.page.evaluate(() => window.cityloom.tileset.maximumScreenSpaceError)).toBe(8);
    expect(other.errors).toEqual([]);
  });
});
