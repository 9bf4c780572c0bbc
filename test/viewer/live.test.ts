import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { coloursAt, describeInBrowser } from '../support/browser.ts';
import { buildTown, gridTown, squareFeature } from '../support/cities.ts';

const [WRITE, READ] = ['write-token-0123456789', 'read+token/0123456789'];

describeInBrowser('the viewer of a private, live server', (openPage) => {
  it('takes a token, waits out a 503, and shows a PUT without moving or losing the selection', async () => {
    const { summary } = await buildTown(gridTown(2), { jobs: 1, ground: 'flat' });
    const access = { writeToken: WRITE, readTokens: [READ] };
    const { url, close } = await serve({ files: [summary.output], port: 0, access });
    onTestFinished(close);
    const { page, errors } = await openPage({ viewport: { width: 1000, height: 300 } });
    onTestFinished(() => page.close());
    await page.route('**/*.glb', (route) => route.fulfill({ status: 503, headers: { 'Retry-After': '1' } }), {
      times: 1,
    });

    await page.goto(`${url}/#token=wrong`);
    await page.getByText('The server refused that token.').waitFor();
    expect(page.url()).toBe(`${url}/`);
    await page.getByLabel('Token').fill(READ);
    await page.keyboard.press('Enter');
    await page.waitForFunction(() => window.cityloom);
    const view = () => page.evaluate(() => Array.from(window.cityloom.widget.camera.viewMatrix));
    await page.evaluate(() => {
      window.cityloom.widget.scene.msaaSamples = 1;
      window.cityloom.selection.set('house-0');
    });
    await page.waitForFunction(
      () => window.cityloom.tileset.tilesLoaded && window.cityloom.widget.scene.globe.tilesLoaded,
    );
    const before = await view();

    const body = JSON.stringify(squareFeature('house-0', 10, 1, { height: 25 }));
    const headers = { Authorization: `Bearer ${WRITE}` };
    await fetch(`${url}/cities/town/buildings/house-0`, { method: 'PUT', body, headers });
    await page.getByText('25.0 m tall').waitFor();

    // High on the wall of the new building, where the old one had only air.
    const spot = await page.evaluate(async () => {
      const { scene, camera } = window.cityloom.widget;
      await new Promise(requestAnimationFrame);
      return { ...scene.cartesianToCanvasCoordinates(camera.position.constructor.fromDegrees(10.00005, 1, 18)) };
    });
    const [[red, , blue]] = await coloursAt(page, [spot]);
    expect(blue).toBeGreaterThan(red + 80);
    expect(await view()).toEqual(before.map((value) => expect.closeTo(value, 4)));
    const tilesets = () => window.cityloom.widget.scene.primitives._primitives.filter(({ root }) => root).length;
    expect(await page.evaluate(tilesets)).toBe(1);
    expect(errors.filter((error) => !error.includes('401'))).toEqual([expect.stringContaining('503')]);
  });
});
