// How much longer a frame takes with ghosting than without, for the same selection and view. The bar is 1.5.
// Usage: tsx bench/ghost.ts [WIDTHxHEIGHT] [FRAMES]
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { serve } from '../src/server/node.ts';
import { launchChromium } from '../test/support/chromium.ts';
import { build } from '../tiler/build/build.ts';
import { DEN_HAAG, dataPath, NEW_YORK, scratchFolder } from './data.ts';

const [width, height] = (process.argv[2] ?? '1280x720').split('x').map(Number);
const FRAMES = Number(process.argv[3] ?? 9);

const CITIES = { denhaag: DEN_HAAG, newyork: NEW_YORK };
/** Without a filter, the building nearest the middle is selected. A range is the camera's distance from that one. */
const CASES = [
  { city: 'denhaag', name: 'one building, from the street', range: 120 },
  { city: 'denhaag', name: 'all, from the street', range: 120, where: [] },
  { city: 'newyork', name: 'one building, opening view' },
  { city: 'newyork', name: 'over 30 m, opening view', where: ['height>30'] },
  { city: 'newyork', name: 'all, opening view', where: [] },
];

async function prepare(page: Page, { range, where }: { range?: number; where?: string[] }): Promise<number> {
  await page.waitForFunction(() => window.cityloom);
  return page.evaluate(
    async ([metres, filters]) => {
      const { city, manifest, selection, tileset, widget } = window.cityloom;
      const { west, south, east, north } = manifest.focus;
      const nearby = `cities/${city.name}/nearby?lon=${(west + east) / 2}&lat=${(south + north) / 2}&radius=2000&limit=1`;
      const ids = [(await (await fetch(nearby)).json()).buildings[0].id];
      const [{ lon, lat, ground }] = (await city.table({ ids }).next()).value;
      const { camera, scene } = widget;
      const target = camera.position.constructor.fromDegrees(lon, lat, ground + 5);
      if (metres) camera.lookAt(target, { heading: 0, pitch: -0.15, range: metres });
      selection.add({ query: filters ? { where: filters } : { ids }, label: 'Measured' });
      for (let calm = 0; calm < 3; ) {
        await new Promise(requestAnimationFrame);
        calm = tileset.tilesLoaded && scene.globe.tilesLoaded && selection.groups[0].members ? calm + 1 : 0;
      }
      return selection.levels.size;
    },
    [range, where] as const,
  );
}

/** Milliseconds without and with ghosting, taken in turns. Reading a pixel waits until the frame is finished. */
function frameTimes(page: Page): Promise<number[][]> {
  return page.evaluate((frames) => {
    const { scene, canvas } = window.cityloom.widget;
    const gl = canvas.getContext('webgl2');
    const times: number[][] = [[], []];
    // The first round compiles shaders.
    for (let round = -1; round < frames; round++) {
      for (const checked of [false, true]) {
        Object.assign(document.getElementById('ghost-on'), { checked }).dispatchEvent(new Event('input'));
        // The first frame after the switch makes the map's buffers, which a moving camera does not have to.
        for (const isTimed of [false, round >= 0]) {
          const start = performance.now();
          scene.requestRender();
          scene.render();
          gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
          if (isTimed) times[Number(checked)].push(performance.now() - start);
        }
      }
    }
    return times;
  }, FRAMES);
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const folder = scratchFolder();
const files: string[] = [];
for (const [name, path] of Object.entries(CITIES)) {
  files.push((await build({ inputs: [dataPath(path)], output: join(folder, `${name}.db`) })).output);
}
const server = await serve({ files, port: 0 });
const browser = await launchChromium();
const rows: Record<string, object> = {};
for (const { city, name, ...setting } of CASES) {
  const page = await browser.newPage({ viewport: { width, height } });
  page.setDefaultTimeout(500_000);
  await page.goto(`${server.url}/?city=${city}`);
  const selected = await prepare(page, setting);
  const [off, on] = (await frameTimes(page)).map(median);
  rows[`${city}: ${name}`] = {
    selected,
    'ms without': Math.round(off),
    'ms with': Math.round(on),
    ratio: +(on / off).toFixed(2),
  };
  await page.close();
}
await browser.close();
await server.close();
console.table(rows);
