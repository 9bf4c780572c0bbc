import { type Cartesian2, Cartographic, type Scene } from 'cesium';
import { RADIANS } from '../../tiler/geo/ellipsoid.ts';
import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import { note } from '../ui/controls.ts';
import { showMessage } from '../ui/status.ts';
import type { Place } from './city/anchor.ts';
import type { Panorama } from './panorama.ts';
import { eyeAt } from './standing.ts';
import { STANCE, type Stance } from './view.ts';

const TOOL = {
  id: 'panorama',
  label: 'Street panorama',
  icon: 'M2 4.5q8 3 16 0v11q-8-3-16 0zM7 14.2V9h3v5M10 11h3v3.2',
};
const INSIDE = 'That spot is inside a building; choose one in the open.';

/** Asks for a spot, and opens a panorama there. The panorama's own code is fetched only then. */
export function addPanorama(context: ViewerContext): void {
  const { widget, toolbox, pointer, link } = context;
  const panel = toolbox.add(TOOL, note('See the city all around you, at eye height, from any spot in the open.'));
  let panorama: Panorama | undefined;
  let stopAsking: (() => void) | undefined;

  /** Whether it opened. */
  async function open(stance: Stance): Promise<boolean> {
    const code = import('./panorama.ts').catch(() => {
      throw new Error('The panorama could not be loaded; reload the page.');
    });
    const [{ Panorama }, eye] = await Promise.all([code, eyeAt(context, stance)]);
    if (!eye) return false;
    panel.close();
    panorama ??= new Panorama(context, stance, eye, () => {
      panorama = undefined;
    });
    return true;
  }

  const report = (error: unknown): void => showMessage(messageOf(error));

  function ask(hint: string): void {
    stopAsking?.();
    stopAsking = pointer.begin({
      hint,
      onCancel: panel.close,
      onClick(position) {
        const place = placeAt(widget.scene, position);
        if (!place) return;
        const stance = STANCE.parse({ ...place, heading: (widget.camera.heading / RADIANS) % 360 });
        open(stance).then((didOpen) => !didOpen && panel.isOpen && ask(INSIDE), report);
      },
    });
  }

  panel.onToggle((isOpen) => (isOpen ? ask('Choose a spot to stand on.') : stopAsking?.()));
  context.revisionListeners.push(() => panorama?.reload());
  context.selection.onGroupsChange(() => void panorama?.paint());
  const linked = link.read('panorama', STANCE);
  if (linked) open(linked).then((didOpen) => didOpen || showMessage(INSIDE), report);
}

function placeAt(scene: Scene, position: Cartesian2): Place | undefined {
  const point = scene.pickPosition(position) ?? scene.camera.pickEllipsoid(position);
  if (!point) return undefined;
  const { longitude, latitude } = Cartographic.fromCartesian(point);
  return { lon: longitude / RADIANS, lat: latitude / RADIANS };
}
