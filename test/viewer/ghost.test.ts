import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { build } from '../../tiler/build/build.ts';
import { describeInBrowser } from '../support/browser.ts';
import { squareFeature, writeGeoJson } from '../support/cities.ts';
import { suiteFolder } from '../support/folders.ts';
import { blueness, changed, lookAt, METRE, picture, shareOf, silhouette, VIEWPORT } from './ghost-pictures.ts';
import { click, framesDrawn, type Place, settle } from './page.ts';

const SIDE = 1e-4;
const TOKEN = 'write-token-0123456789';

// Generated: a low vault in a closed court of towers, and a lone house and a dome outside.
const house = (id: string, x: number, y: number, height: number) =>
  squareFeature(id, 10 + x * SIDE, 1 + y * SIDE, { height });
const STEPS = [-2, -1, 0, 1, 2];
const TOWERS = STEPS.flatMap((x) =>
  STEPS.filter((y) => Math.max(Math.abs(x), Math.abs(y)) === 2).map((y) => house(`tower ${x} ${y}`, x, y, 40)),
);
const DOME_RING = Array.from({ length: 13 }, (_, i) => ((i % 12) * Math.PI) / 6).map((angle) => [
  10 + (Math.cos(angle) * 0.9 - 3.7) * SIDE,
  1 + (Math.sin(angle) * 0.9 + 0.5) * SIDE,
]);
const DOME = {
  type: 'Feature',
  id: 'dome',
  properties: { height: 20, 'roof:shape': 'dome', 'roof:height': 10 },
  geometry: { type: 'Polygon', coordinates: [DOME_RING] },
};
const FEATURES = [house('vault', 0, 0, 10), house('lone', 6, -6, 10), DOME, ...TOWERS];

// Textured walls, each with an instanced ball 2 m deep, which no stand-in has.
const STYLE = `
  Wall --> detail(openings) [ texture("grey.png") ] extra(relief) scale(4, 4, 2) centre(xy) insert("sphere")
`;

describeInBrowser('ghost views', (openPage) => {
  const folder = suiteFolder();
  let page: Page;
  let errors: string[];
  let url: string;
  let ground: number;

  const placeOf = (x: number, y: number, up: number): Place => [
    10 + (x + 0.5) * SIDE,
    1 + (y + 0.5) * SIDE,
    ground + up,
  ];
  const boxOf = (x: number, y: number, height = 10) =>
    [-0.5, 0.5].flatMap((dx) => [-0.5, 0.5].flatMap((dy) => [0, height].map((up) => placeOf(x + dx, y + dy, up))));
  const resolved = () => page.waitForFunction(() => window.cityloom.selection.groups.every(({ members }) => members));
  const counts = () => page.locator('.groups small').allTextContents();

  async function select(query: object, level = 2) {
    await page.evaluate((group) => window.cityloom.selection.add(group), { query, level, label: '<b>Chosen</b>' });
    await resolved();
  }

  async function view(place: Place, from: number[], maximumScreenSpaceError = 0) {
    await page.evaluate((options) => void Object.assign(window.cityloom.tileset, options), { maximumScreenSpaceError });
    await lookAt(page, place, from);
    await settle(page);
  }

  async function expectVaultToShow(height = 10) {
    const { inside, away } = await silhouette(page, boxOf(0, 0, height));
    const [off, on] = [await picture(page, { on: false }), await picture(page)];
    expect(inside.length).toBeGreaterThan(300);
    expect(shareOf(inside, (pixel) => blueness(off(pixel)) > 20)).toBe(0);
    expect(shareOf(inside, (pixel) => blueness(on(pixel)) > blueness(off(pixel)) + 40)).toBeGreaterThanOrEqual(0.95);
    expect(changed(away, off, on)).toEqual([]);
  }

  beforeAll(async () => {
    await sharp({ create: { width: 4, height: 4, channels: 3, background: '#a09890' } }).toFile(
      join(folder, 'grey.png'),
    );
    writeFileSync(join(folder, 'balls.cga'), STYLE);
    const options = { inputs: [writeGeoJson(folder, FEATURES)], jobs: 1, ground: 'flat' } as const;
    const files = [join(folder, 'court.db'), join(folder, 'styled.db')];
    await build({ ...options, output: files[0] });
    await build({ ...options, output: files[1], style: join(folder, 'balls.cga') });
    const server = await serve({ files, port: 0, access: { writeToken: TOKEN } });
    url = server.url;
    ground = (await (await fetch(`${url}/cities/court/table?id=vault`)).json()).rows[0].ground;
    ({ page, errors } = await openPage({ viewport: VIEWPORT }));
    await page.goto(`${url}/?city=court`);
    await page.waitForFunction(() => window.cityloom);
    // The canvas is all that these tests look at, and at this size the page's cards would cover it.
    await page.evaluate(() => {
      for (const card of document.querySelectorAll<HTMLElement>('.card')) card.style.pointerEvents = 'none';
    });
    return async () => {
      await page.close();
      await server.close();
    };
  });

  beforeEach(async () => {
    await page.evaluate(() => window.cityloom.selection.remove(...window.cityloom.selection.groups));
    return () => expect(errors).toEqual([]);
  });

  it.for([
    [0, 5, 90],
    [130, 25, 110],
    [250, 45, 100],
  ])('shows a hidden building, and changes nothing else, from %i° at %i° and %i m', async (from) => {
    await select({ ids: ['vault'] });
    await view(placeOf(0, 0, 5), from);
    await expectVaultToShow();
  });

  it('does so with multisampling, with shadows, and in several frustums without logarithmic depth', async () => {
    await select({ ids: ['vault'] });
    await view(placeOf(0, 0, 5), [20, 10, 90]);
    const configure = (settings: object, shadows: boolean) =>
      page.evaluate(
        ([values, enabled]) => {
          const { widget, tileset } = window.cityloom;
          Object.assign(widget.scene, values).shadowMap.enabled = enabled;
          tileset.shadows = Number(enabled);
        },
        [settings, shadows] as const,
      );
    await configure({ msaaSamples: 4 }, true);
    await expectVaultToShow();

    await configure({ msaaSamples: 1, logarithmicDepthBuffer: false, farToNearRatio: 3 }, false);
    // A frustum ends between the towers and the vault.
    await page.evaluate(() => Object.assign(window.cityloom.widget.camera.frustum, { near: 25 }).near);
    await expectVaultToShow();
    expect(await page.evaluate(() => window.cityloom.widget.scene.frameState.frustumSplits[1])).toBeCloseTo(75);
    await configure({ logarithmicDepthBuffer: true, farToNearRatio: 1000 }, false);
    await page.evaluate(() => Object.assign(window.cityloom.widget.camera.frustum, { near: 0.1 }).near);
  });

  it('leaves a building that nothing hides as it is', async () => {
    await select({ ids: ['lone'] });
    await view(placeOf(6, -6, 5), [320, 25, 50]);
    const { inside, away } = await silhouette(page, boxOf(6, -6), 0);
    for (const msaaSamples of [1, 4]) {
      await page.evaluate((options) => void Object.assign(window.cityloom.widget.scene, options), { msaaSamples });
      const [off, on] = [await picture(page, { on: false }), await picture(page)];
      expect(shareOf(inside, (pixel) => blueness(off(pixel)) > 80)).toBeGreaterThan(0.95);
      expect(changed([...inside, ...away], off, on)).toEqual([]);
    }
  });

  it('keeps a veil with a soft edge as a ghost, and none as a cutaway', async () => {
    await select({ ids: ['vault'] });
    await view(placeOf(0, 0, 5), [0, 0, 70]);
    const { inside } = await silhouette(page, boxOf(0, 0));
    const row = inside.filter((pixel) => Math.floor(pixel / VIEWPORT.width) === VIEWPORT.height / 2);
    const [rim, middle] = [row[0], row[row.length >> 1]];
    const [ghost, cutaway] = [await picture(page, { strength: 0 }), await picture(page, { strength: 1 })];
    expect(blueness(cutaway(middle))).toBeGreaterThan(1.7 * blueness(ghost(middle)));
    expect(blueness(cutaway(middle))).toBeGreaterThan(1.3 * blueness(cutaway(rim)));

    // The reference is the vault itself, with the towers filtered away. Then they are no occluders either.
    await page.evaluate(() => window.cityloom.looks.set('filter', { isShown: (f) => f.getProperty('id') === 'vault' }));
    const [bare, bareGhost] = [await picture(page, { on: false }), await picture(page, { strength: 0 })];
    await page.evaluate(() => window.cityloom.looks.set('filter', undefined));
    expect(cutaway(middle)).toEqual(bare(middle));
    expect(changed(inside, bare, bareGhost)).toEqual([]);
  });

  it('shows a refined dome with its refined outline', async () => {
    await select({ ids: ['dome'] });
    await view(placeOf(-4.2, 0, 12), [270, 0, 36]);
    await page.waitForFunction(() =>
      window.cityloom.widget.scene.frameState.commandList.some(({ uniformMap }) => uniformMap?.u_patches),
    );
    const [off, on] = [await picture(page, { on: false }), await picture(page)];
    await page.evaluate(() => window.cityloom.looks.set('filter', { isShown: (f) => f.getProperty('id') === 'dome' }));
    const bare = await picture(page, { on: false });
    await page.evaluate(() => window.cityloom.looks.set('filter', undefined));
    const upperHalf = Array.from({ length: (VIEWPORT.width * VIEWPORT.height) / 2 }, (_, pixel) => pixel);
    const dome = upperHalf.filter((pixel) => blueness(bare(pixel)) > 80);
    expect(dome.length).toBeGreaterThan(3000);
    expect(changed(upperHalf, off, on)).toEqual(dome);
  });

  it('shows a building through a less important one only', async () => {
    await view(placeOf(0, 0, 5), [0, 0, 90]);
    const { inside } = await silhouette(page, boxOf(0, 0));
    await select({ ids: ['vault'] });
    const shares = [];
    for (const level of [1, 2, 3]) {
      await select({ where: ['height>20'] }, level);
      const [off, on] = [await picture(page, { on: false }), await picture(page)];
      shares.push(changed(inside, off, on).length / inside.length);
    }
    expect(shares[0]).toBeGreaterThan(0.95);
    expect(shares.slice(1)).toEqual([0, 0]);
  });

  it('stands in for a building that is merged into a block, and marks one smaller than a pixel', async () => {
    await select({ ids: ['vault'] });
    await view(placeOf(0, 0, 5), [40, 15, 100]);
    await page.evaluate(() => {
      const { tileset, widget } = window.cityloom;
      let blocks = tileset.root;
      while (blocks.hasEmptyContent) blocks = blocks.children[0];
      tileset.maximumScreenSpaceError = 1.01 * blocks._screenSpaceError;
      widget.scene.requestRender();
    });
    await settle(page);
    const picked = () => {
      const { scene } = window.cityloom.widget;
      const found = scene.pick({ x: 160, y: 120 });
      return [found.primitive === window.cityloom.tileset, found.getProperty?.('id')];
    };
    expect(await page.evaluate(picked)).toEqual([true, undefined]);
    await expectVaultToShow();

    await lookAt(page, placeOf(0, 0, 5), [0, 60, 40_000]);
    const centre = (VIEWPORT.height / 2 + 0.5) * VIEWPORT.width;
    const [off, on] = [await picture(page, { on: false }), await picture(page)];
    expect(blueness(on(centre))).toBeGreaterThan(blueness(off(centre)) + 80);
  });

  it('replaces a pick by the next, and adds with Shift or with the switch', async () => {
    await view(placeOf(0, -2, 20), [0, 10, 90]);
    const selected = () => page.evaluate(() => [...window.cityloom.selection.levels.keys()]);
    const pick = (x: number) => click(page, placeOf(x, -2.5, 25));
    await pick(-1);
    await pick(0);
    expect(await selected()).toEqual(['tower 0 -2']);
    await page.keyboard.down('Shift');
    await pick(1);
    await page.keyboard.up('Shift');
    expect(await selected()).toEqual(['tower 0 -2', 'tower 1 -2']);
    await page.locator('#ghost-adding').dispatchEvent('click');
    await pick(-1);
    await pick(0);
    await page.locator('#ghost-adding').dispatchEvent('click');
    expect(await selected()).toEqual(['tower 1 -2', 'tower -1 -2']);
  });

  it('resolves a group again after a revision, and draws nothing while idle', async () => {
    await select({ where: ['height<20'] });
    await view(placeOf(0, 0, 5), [0, 5, 90]);
    expect(await counts()).toEqual(['2 buildings']);
    const body = JSON.stringify(house('shed', 0, 5, 4));
    await fetch(`${url}/cities/court/buildings/shed`, {
      method: 'PUT',
      body,
      headers: { Authorization: `Bearer ${TOKEN}` },
    });
    await expect.poll(counts, { timeout: 30_000 }).toEqual(['3 buildings']);
    await settle(page);
    await expect.poll(() => framesDrawn(page), { timeout: 10_000 }).toBe(0);
  });

  it('comes back from its link, and shows textured tiles and their instances', async () => {
    await select({ where: ['height>20'] }, 1);
    await page.evaluate(() => window.cityloom.selection.set('vault'));
    await picture(page, { strength: 0.75 });
    const link = await page.evaluate(() => window.cityloom.link.url);
    expect(link).not.toContain('tower');
    await page.goto(link.replace('city=court', 'city=styled'));
    await page.waitForFunction(() => window.cityloom);
    await resolved();
    expect(await page.locator('.groups strong').allTextContents()).toEqual(['<b>Chosen</b>', 'vault']);
    expect(await counts()).toEqual(['16 buildings', '1 building']);
    expect(await page.evaluate(() => window.cityloom.selection.groups.map(({ level }) => level))).toEqual([1, 2]);
    expect(await page.textContent('#building-id')).toBe('vault');
    expect(await page.inputValue('#ghost-strength')).toBe('0.75');

    await page.evaluate(() => window.cityloom.selection.remove(window.cityloom.selection.groups[0]));
    await view(placeOf(0, 0, 5), [0, 0, 70]);
    const defines = await page.evaluate(() =>
      window.cityloom.widget.scene.frameState.commandList
        .filter(({ owner }) => owner?.content)
        .flatMap(({ shaderProgram: { vertexShaderSource, fragmentShaderSource } }) => [
          ...vertexShaderSource.defines,
          ...fragmentShaderSource.defines,
        ]),
    );
    expect(defines).toEqual(expect.arrayContaining(['HAS_INSTANCING', 'HAS_BASE_COLOR_TEXTURE']));
    const ball = [0.6, 1.4].flatMap((out) => [4.5, 5.5].map((up) => placeOf(0.5 + (out * METRE) / SIDE, 0, up)));
    const [off, on] = [await picture(page, { on: false }), await picture(page)];
    for (const corners of [boxOf(0, 0), ball]) {
      const { inside } = await silhouette(page, corners);
      expect(shareOf(inside, (pixel) => blueness(on(pixel)) > blueness(off(pixel)) + 40)).toBeGreaterThanOrEqual(0.95);
    }
  });
});
