import type { Page } from 'playwright-core';
import { coloursAt } from '../support/browser.ts';

export type Place = [lon: number, lat: number, height: number];

export const isHighlight = ([red, , blue]: number[]) => blue > red + 80;

/** Waits until everything in view is loaded and drawn. */
export async function settle(page: Page) {
  await page.waitForFunction(() => window.cityloom);
  await page.evaluate(async () => {
    const { widget, tileset } = window.cityloom;
    // Software rendering is twice as fast without multisampling.
    widget.scene.msaaSamples = 1;
    widget.scene.requestRender();
    for (let calmFrames = 0; calmFrames < 3; ) {
      await new Promise(requestAnimationFrame);
      calmFrames = tileset.tilesLoaded && widget.scene.globe.tilesLoaded ? calmFrames + 1 : 0;
    }
  });
}

/** How many of the next twenty ticks draw a frame. Poll it: a late answer from the server may still cause one. */
export function framesDrawn(page: Page) {
  return page.evaluate(async () => {
    let frames = 0;
    const stop = window.cityloom.widget.scene.postRender.addEventListener(() => frames++);
    for (let i = 0; i < 20; i++) await new Promise(requestAnimationFrame);
    stop();
    return frames;
  });
}

export function onScreen(page: Page, places: Place[]) {
  return page.evaluate((all) => {
    const { scene, camera } = window.cityloom.widget;
    const points = all.map((place) => camera.position.constructor.fromDegrees(...place));
    return points.map((point) => ({ ...scene.cartesianToCanvasCoordinates(point) }));
  }, places);
}

export const coloursOf = async (page: Page, places: Place[]) => coloursAt(page, await onScreen(page, places));

export async function click(page: Page, place: Place) {
  const [{ x, y }] = await onScreen(page, [place]);
  await page.mouse.click(x, y);
}
