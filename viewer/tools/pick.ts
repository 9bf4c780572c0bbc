import { Cesium3DTileFeature } from 'cesium';
import type { ViewerContext } from '../context.ts';
import { flyTo, viewCloserTo } from '../scene/camera.ts';

/** A click selects a building, or adds it. A merged block is no building, so a click on one flies towards it. */
export function selectByClick(context: ViewerContext): void {
  const { widget, selection, pointer } = context;
  const { scene, camera } = widget;

  pointer.onPlainClick = ({ position, isAdding: isKeyHeld }) => {
    const isAdding = isKeyHeld || selection.isAdding;
    const picked = scene.pick(position);
    const id = picked instanceof Cesium3DTileFeature ? picked.getProperty('id') : undefined;
    if (id !== undefined) {
      if (isAdding) selection.toggle(id);
      else selection.set(id);
    } else if (picked?.primitive === context.tileset) {
      const point = scene.pickPosition(position) ?? camera.pickEllipsoid(position);
      if (point) flyTo(camera, viewCloserTo(point, camera));
    } else if (!isAdding) {
      selection.clear();
    }
  };
}
