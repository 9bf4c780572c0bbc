import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { expect, it, onTestFinished } from 'vitest';
import { Random } from '../../tiler/generate/random.ts';
import { reconstructMotion } from '../../tiler/reconstruct/motion/reconstruct.ts';
import { coloursAt, describeInBrowser } from '../support/browser.ts';
import { PROJECT_ROOT, temporaryFolder } from '../support/folders.ts';
import { capture, horn, objOf, plyOf } from '../tiler/reconstruct/motion-captures.ts';

const PAGE = `<!doctype html>
  <link rel="icon" href="data:,"><link rel="stylesheet" href="Widgets/widgets.css"><script src="Cesium.js"></script>
  <body style="margin: 0"><div id="globe" style="height: 100vh"></div>`;

/** The Hague, where sea level lies 43.4 m above the ellipsoid. */
const [LON, LAT, SEA_LEVEL] = [4.3, 52.08, 43.4];
const [FRAMES, BEND, SCALE] = [7, 1, 10];

/** Runs in the page: looks east at the model, and says where points so far south and up of it are on the screen. */
async function openScene({ origin, probes }) {
  const { Cesium } = window as never;
  const bare = { globe: false, skyBox: false, skyAtmosphere: false, msaaSamples: 1, useDefaultRenderLoop: false };
  const widget = new Cesium.CesiumWidget('globe', bare);
  const start = Cesium.JulianDate.fromIso8601('2024-06-21T16:00Z');
  const { entities } = await widget.dataSources.add(Cesium.CzmlDataSource.load('horn one.czml'));
  const frame = Cesium.Transforms.eastNorthUpToFixedFrame(Cesium.Cartesian3.fromDegrees(...origin));
  const pointAt = (south, up) =>
    Cesium.Matrix4.multiplyByPoint(frame, new Cesium.Cartesian3(0, -south, up), new Cesium.Cartesian3());
  widget.camera.lookAt(pointAt(3, 10), new Cesium.HeadingPitchRange(Math.PI / 2, 0, 30));
  const showSecond = async (second) => {
    widget.clock.currentTime = Cesium.JulianDate.addSeconds(start, second, new Cesium.JulianDate());
    for (let frames = 0; frames < 3; frames++) {
      await new Promise(requestAnimationFrame);
      widget.render();
    }
  };
  const isLoading = () =>
    widget.dataSourceDisplay.getBoundingSphere(entities.values[0], false, new Cesium.BoundingSphere()) !==
    Cesium.BoundingSphereState.DONE;
  do await showSecond(0);
  while (isLoading());
  await showSecond(0);
  Object.assign(window, { showSecond });
  return probes.map(([south, up]) => widget.scene.cartesianToCanvasCoordinates(pointAt(south, up)));
}

describeInBrowser('a tracked surface in a stock CesiumJS page', (openPage) => {
  it('stands at its place and heading, and bends with the clock', async () => {
    const folder = temporaryFolder();
    const [reference, output] = [join(folder, 'horn.obj'), join(folder, 'horn one.glb')];
    writeFileSync(reference, objOf(horn(0)));
    const frames = Array.from({ length: FRAMES }, (_, frame) => {
      const path = join(folder, `${frame}.ply`);
      writeFileSync(path, plyOf(capture(horn((BEND * frame) / (FRAMES - 1)), 500, new Random(frame)), true));
      return path;
    });
    const place = { position: [LON, LAT, 20], heading: 90, scale: SCALE };
    await reconstructMotion({ frames, reference, output, fps: 1, patches: 16, tolerance: 0.05, ...place });

    const app = new Hono().get('/', (c) => c.html(PAGE));
    app.use(
      serveStatic({ root: folder }),
      serveStatic({ root: join(PROJECT_ROOT, 'node_modules/cesium/Build/Cesium') }),
    );
    const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 });
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const { page, errors } = await openPage({ viewport: { width: 240, height: 240 } });
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);

    // Near the tip, straight and bent. The horn bends towards its x, which a heading of 90 degrees turns south.
    const radius = (2 * SCALE) / BEND;
    const probes = [
      [0, 1.8 * SCALE],
      [radius * (1 - Math.cos(0.9 * BEND)), radius * Math.sin(0.9 * BEND)],
    ];
    const places = await page.evaluate(openScene, { origin: [LON, LAT, SEA_LEVEL + 20], probes });
    const areLit = async () => (await coloursAt(page, places)).map((colour) => Math.max(...colour) > 60);
    expect(await areLit()).toEqual([true, false]);
    await page.evaluate((second) => (window as never).showSecond(second), FRAMES - 1.01);
    expect(await areLit()).toEqual([false, true]);
    expect(errors).toEqual([]);
  });
});
