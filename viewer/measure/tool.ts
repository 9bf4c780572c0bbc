import { type Cartesian2, Cesium3DTileFeature } from 'cesium';
import * as z from 'zod/mini';
import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import { Overlay } from '../scene/overlay.ts';
import { type Place, placeOf, surfaceAt } from '../scene/places.ts';
import { placeSchema } from '../state/schemas.ts';
import { trace } from '../tools/trace.ts';
import { button, note, row } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { figureList } from '../ui/figures.ts';
import { showMessage } from '../ui/status.ts';
import { figureOf, readingsOf } from './lengths.ts';

const ICON = 'M2.5 13.5l11-11 4 4-11 11zM6 10l1.5 1.5M8.5 7.5l2 2M11 5l1.5 1.5';
const MAX_POINTS = 50;
/** Past this, the oldest goes. */
const MAX_LINES = 12;

const linesSchema = z.array(z.array(placeSchema).check(z.minLength(2), z.maxLength(MAX_POINTS)));

/** Distances between points on walls, roofs and the ground, and heights above the ground. */
export function addMeasuring(context: ViewerContext): void {
  const { widget, link, pointer, toolbox } = context;
  const { scene } = widget;
  const overlay = new Overlay(scene, 'measure');
  let lines: Place[][] = [];

  const readings = Object.assign(element('div'), { id: 'measure-readings', ariaLive: 'polite' });
  const clear = button('Clear', () => keep([]));
  const panel = toolbox.add(
    { id: 'measure', label: 'Measure', icon: ICON },
    row(button('Distance', measureDistance), button('Height', measureHeight), clear),
    readings,
    note('Points lie on what is drawn, so come close for the finest level.'),
  );

  function keep(all: Place[][]): void {
    lines = all.slice(-MAX_LINES);
    overlay.show(lines.map(figureOf));
    readings.replaceChildren(...lines.slice(-1).map((line) => figureList(readingsOf(line))));
    clear.disabled = !lines.length;
    panel.setInUse(lines.length > 0);
    link.write('measure', lines.length ? lines : undefined);
  }

  function measureDistance(): void {
    trace(pointer, {
      hint: 'Click the points of a line.',
      locate: (pixel) => surfaceAt(scene, pixel),
      most: MAX_POINTS,
      onChange: (line) => overlay.show([...lines, line].map(figureOf)),
      onEnd: (line) => keep(line && line.length > 1 ? [...lines, line] : lines),
    });
  }

  function measureHeight(): void {
    const end = pointer.begin({
      hint: 'Click a roof or a wall.',
      onClick(pixel) {
        const point = surfaceAt(scene, pixel);
        if (!point) return;
        end();
        const top = placeOf(point);
        groundBelow(top, pixel, context).then(
          (ground) => keep([...lines, [[top[0], top[1], Number(ground.toFixed(2))], top]]),
          (error) => showMessage(messageOf(error)),
        );
      },
    });
  }

  keep(link.read('measure', linesSchema) ?? []);
}

/** A building knows what it stands on, while the ground that is drawn around it is a smoothed guess. */
async function groundBelow([lon, lat]: Place, pixel: Cartesian2, context: ViewerContext): Promise<number> {
  const picked = context.widget.scene.pick(pixel);
  const id = picked instanceof Cesium3DTileFeature ? picked.getProperty('id') : undefined;
  if (id !== undefined)
    for await (const [building] of context.city.table({ ids: [id] })) if (building) return building.ground;
  return context.ground.heightAt(lon, lat);
}
