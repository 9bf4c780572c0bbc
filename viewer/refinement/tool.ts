import * as z from 'zod/mini';
import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import { choice, field, input, note } from '../ui/controls.ts';
import { showMessage } from '../ui/status.ts';
import { Refiner } from './refiner.ts';

const TOOL = {
  id: 'detail',
  label: 'Detail',
  icon: 'M2.5 15a7.5 9.5 0 0 1 15 0zM10 5.5L6.5 15M10 5.5l3.5 9.5M3.6 10h12.8',
};

/** In pixels: how far a tile may lie from the finest one, and how far a curve may be drawn from its place. */
const LEVELS = {
  low: { label: 'Low: loads less', tileError: 32, tolerance: 1 },
  normal: { label: 'Normal', tileError: 16, tolerance: 0.25 },
  high: { label: 'High: sharper far away', tileError: 8, tolerance: 0.1 },
};
/** Counting waits for the GPU, so it is left until the picture stands still. */
const COUNT_DELAY_MS = 250;

const settingsSchema = z.object({
  level: z.enum(['low', 'normal', 'high']),
  curves: z.boolean(),
  wireframe: z.boolean(),
});
type Settings = z.infer<typeof settingsSchema>;

/** Rounds smooth surfaces as the camera nears, and adds the panel for that and for the level of detail. */
export function addRefinement(context: ViewerContext): void {
  const { widget, link, toolbox } = context;
  const { scene } = widget;
  const saved = link.read('detail', settingsSchema) ?? { level: 'normal', curves: true, wireframe: false };
  const level = choice(
    Object.entries(LEVELS).map(([name, { label }]) => [name, label]),
    apply,
  );
  level.value = saved.level;
  const [curves, wireframe] = [saved.curves, saved.wireframe].map((checked) =>
    Object.assign(input('checkbox', { checked }), { onchange: apply }),
  );
  const tally = note();
  const panel = toolbox.add(
    TOOL,
    field('Level of detail', level),
    field('Refine curved surfaces', curves),
    field('Wireframe on curved surfaces', wireframe),
    tally,
  );

  const refiner = new Refiner(
    (hasCurves) => (hasCurves ? scene.requestRender() : countSoon()),
    (error) => showMessage(`A tile's curved surfaces stay coarse. ${messageOf(error)}`),
  );
  refiner.attach(context.tileset);
  context.tilesetListeners.push((tileset) => refiner.attach(tileset));

  let timer: number | undefined;
  function countSoon(): void {
    clearTimeout(timer);
    tally.ariaBusy = 'true';
    if (!panel.isOpen || refiner.pending) return;
    timer = window.setTimeout(() => {
      tally.textContent = curves.checked ? describe(refiner.count()) : 'Curved surfaces are drawn as they arrive.';
      tally.ariaBusy = 'false';
    }, COUNT_DELAY_MS);
  }
  scene.postRender.addEventListener(countSoon);
  panel.onToggle(countSoon);

  function apply(): void {
    const settings = { level: level.value, curves: curves.checked, wireframe: wireframe.checked } as Settings;
    const { tileError, tolerance } = LEVELS[settings.level];
    context.tileset.maximumScreenSpaceError = tileError;
    refiner.tolerance = settings.curves ? tolerance : Number.POSITIVE_INFINITY;
    refiner.isWired = settings.wireframe;
    const isChanged = settings.level !== 'normal' || !settings.curves || settings.wireframe;
    panel.setInUse(isChanged);
    link.write('detail', isChanged ? settings : undefined);
    tally.ariaBusy = 'true';
    scene.requestRender();
  }
  apply();
}

function describe({ patches, triangles }: { patches: number; triangles: number }): string {
  if (!patches) return 'There are no curved surfaces nearby.';
  return `${patches.toLocaleString('en')} coarse triangles are drawn as ${triangles.toLocaleString('en')}.`;
}
