import type { Page } from 'playwright-core';
import { build } from '../../tiler/build/build.ts';
import { writeGeoJson } from '../support/cities.ts';
import { METRES_PER_LAT, METRES_PER_LON } from '../support/shapes.ts';

export const [WIDTH, HEIGHT] = [480, 360];
export const RADIUS = 10;
/** Metres east of 0° N, 0° E. */
export const [DOME, TOWER, SHED] = [0, 60, 120];

function round(id: string, east: number, sides: number, properties: object) {
  const ring = Array.from({ length: sides + 1 }, (_, i) => {
    const angle = (2 * Math.PI * ((i % sides) + 0.5)) / sides;
    return [(east + RADIUS * Math.cos(angle)) / METRES_PER_LON, (RADIUS * Math.sin(angle)) / METRES_PER_LAT];
  });
  return { type: 'Feature', id, properties, geometry: { type: 'Polygon', coordinates: [ring] } };
}

/** Generated, all 20 m high: half a sphere on a drum of 12 sides, a tower of 10 with a flat roof, and a box. */
export async function buildRoundTown(folder: string, name: string, options: object) {
  const features = [
    round('dome', DOME, 12, { height: 20, 'roof:shape': 'dome', 'roof:height': RADIUS }),
    round('tower', TOWER, 10, { height: 20 }),
    round('shed', SHED, 4, { height: 20 }),
  ];
  const inputs = [writeGeoJson(folder, features)];
  return (await build({ inputs, output: `${folder}/${name}.db`, ground: 'flat', jobs: 1, ...options })).output;
}

/** Looks at the middle of a building. Angles are in degrees; `turn` then looks aside. */
export function lookAt(page: Page, east: number, { range = 32, heading = 0, pitch = 0, turn = 0 } = {}) {
  return page.evaluate(
    ([lon, distance, ...degrees]) => {
      const { camera } = window.cityloom.widget;
      const [compass, tilt, aside] = degrees.map((angle) => (angle * Math.PI) / 180);
      const middle = camera.position.constructor.fromDegrees(lon, 0, 10);
      camera.lookAt(middle, { heading: compass, pitch: tilt, range: distance });
      camera.lookAtTransform(camera.transform.constructor.IDENTITY);
      camera.lookRight(aside);
    },
    [east / METRES_PER_LON, range, heading, pitch, turn],
  );
}

/** Draws a frame. `rows` has a # for each pixel of a building, and `calls` all that it asked of WebGL. */
export function drawFrame(page: Page): Promise<{ rows: string[]; calls: [string, ...unknown[]][] }> {
  return page.evaluate(async () => {
    const { scene, canvas } = window.cityloom.widget;
    const gl = canvas.getContext('webgl2');
    const calls = [];
    const names = Object.keys(Object.getPrototypeOf(gl)).filter((name) => typeof gl[name] === 'function');
    for (const name of names) {
      const original = gl[name];
      gl[name] = (...values) => {
        calls.push([name, ...values.filter((value) => typeof value === 'number')]);
        return original.apply(gl, values);
      };
    }
    scene.requestRender();
    scene.render();
    for (const name of names) delete gl[name];
    const { width, height } = canvas;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    context.drawImage(canvas, 0, 0);
    const rows = Array.from({ length: height }, (_, y) =>
      Array.from(new Uint32Array(context.getImageData(0, y, width, 1).data.buffer), (pixel) => (pixel ? '#' : ' ')),
    );
    return { rows: rows.map((row) => row.join('')), calls };
  });
}

/** The pixels whose rays hit the true dome, above its drum, from `range` metres. The view is 60 degrees wide. */
export function trueDome(range: number): string[] {
  const radius = (WIDTH / 2 / Math.tan(Math.PI / 6)) * Math.tan(Math.asin(RADIUS / range));
  return Array.from({ length: HEIGHT / 2 }, (_, y) =>
    Array.from({ length: WIDTH }, (_, x) =>
      Math.hypot(x + 0.5 - WIDTH / 2, y + 0.5 - HEIGHT / 2) < radius ? '#' : ' ',
    ).join(''),
  );
}

/** The pixels that `rows` has and `others` lacks. */
export function beyond(rows: string[], others: string[]) {
  return rows
    .slice(0, others.length)
    .flatMap((row, y) => [...row].flatMap((pixel, x) => (pixel === '#' && others[y][x] !== '#' ? [{ x, y }] : [])));
}
