import { Math as CesiumMath } from 'cesium';
import * as z from 'zod/mini';
import type { ViewerContext } from '../context.ts';
import { placeOf, pointOf } from '../scene/places.ts';
import { between, placeSchema } from '../state/schemas.ts';
import { byId } from '../ui/dom.ts';
import { showNotice } from '../ui/status.ts';

/** The camera's place, heading and pitch, in degrees. */
const viewSchema = z.tuple([placeSchema, between(0, 360), between(-90, 90)]);

/** Keeps the camera in the link, and copies the link on request. */
export function shareByLink({ widget: { camera }, link, city }: ViewerContext): void {
  const linked = link.read('view', viewSchema);
  if (linked) {
    const [heading, pitch] = [linked[1], linked[2]].map(CesiumMath.toRadians);
    camera.setView({ destination: pointOf(linked[0]), orientation: { heading, pitch, roll: 0 } });
  }

  const keepView = (): void => {
    const angles = [camera.heading, camera.pitch].map((radians) => Number(CesiumMath.toDegrees(radians).toFixed(2)));
    link.write('view', [placeOf(camera.positionWC), ...angles]);
  };
  camera.moveEnd.addEventListener(keepView);

  byId('share').addEventListener('click', async () => {
    keepView();
    // Which city a server opens by itself can change.
    const url = Object.assign(new URL(link.url), { search: String(new URLSearchParams({ city: city.name })) });
    try {
      await navigator.clipboard.writeText(url.href);
      showNotice('Link copied.');
    } catch {
      // Only secure pages have a clipboard.
      history.replaceState(history.state, '', url);
      showNotice('The link to this view is in the address bar.');
    }
  });
}
