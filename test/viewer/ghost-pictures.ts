import type { Page } from 'playwright-core';
import { onScreen, type Place } from './page.ts';

export const VIEWPORT = { width: 320, height: 240 };
export const METRE = 1 / 111_000;

export type Picture = (pixel: number) => number[];

/** Draws a frame with the panel's controls set so, and reads the canvas. */
export async function picture(page: Page, { on = true, strength = 0.4 } = {}): Promise<Picture> {
  const base64 = await page.evaluate(
    ([checked, value]) => {
      const { scene, canvas } = window.cityloom.widget;
      Object.assign(document.getElementById('ghost-on'), { checked });
      Object.assign(document.getElementById('ghost-strength'), { value }).dispatchEvent(new Event('input'));
      scene.render();
      const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      context.drawImage(canvas, 0, 0);
      const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
      return btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join(''));
    },
    [on, strength],
  );
  const bytes = Buffer.from(base64, 'base64');
  return (pixel) => [...bytes.subarray(4 * pixel, 4 * pixel + 4)];
}

/** Looks at a place from a compass direction, an angle above the horizon, and a distance. */
export function lookAt(page: Page, place: Place, [heading, elevation, range]: number[]) {
  return page.evaluate(
    ([target, offset]) => {
      const { camera } = window.cityloom.widget;
      camera.lookAt(camera.position.constructor.fromDegrees(...target), offset);
      camera.lookAtTransform(camera.transform.constructor.IDENTITY);
    },
    [place, { heading: (heading * Math.PI) / 180, pitch: (-elevation * Math.PI) / 180, range }] as const,
  );
}

/** The pixels within the convex hull of some places, and those more than a margin outside it. */
export async function silhouette(page: Page, corners: Place[], margin = 1.5) {
  const points = await onScreen(page, corners);
  const beyond = (a, b, { x, y }) =>
    ((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x)) / Math.hypot(b.x - a.x, b.y - a.y);
  const edges = points
    .flatMap((a) => points.filter((b) => b !== a).map((b) => [a, b]))
    .filter(([a, b]) => points.every((point) => beyond(a, b, point) < 1e-6));

  const [inside, away]: number[][] = [[], []];
  for (let pixel = 0; pixel < VIEWPORT.width * VIEWPORT.height; pixel++) {
    const centre = { x: (pixel % VIEWPORT.width) + 0.5, y: Math.floor(pixel / VIEWPORT.width) + 0.5 };
    const distance = Math.max(...edges.map(([a, b]) => beyond(a, b, centre)));
    if (distance < 0) inside.push(pixel);
    else if (distance > margin) away.push(pixel);
  }
  return { inside, away };
}

export const shareOf = (pixels: number[], test: (pixel: number) => boolean) =>
  pixels.filter(test).length / pixels.length;

export const changed = (pixels: number[], a: Picture, b: Picture) =>
  pixels.filter((pixel) => a(pixel).join() !== b(pixel).join());

/** Blue less red: walls and ground are below zero, and the medium level's colour is far above. */
export const blueness = ([red, , blue]: number[]) => blue - red;
