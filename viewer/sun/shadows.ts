import { Cartesian3, Cartesian4, type Cesium3DTileset, CullingVolume, type Scene, ShadowMode } from 'cesium';
import type { ViewerContext } from '../context.ts';

/** The share of its light that a surface keeps in a shadow. */
const SHADE = 0.62;
const LEAST_RANGE_METRES = 1500;
/** A shadow from farther away than this is too blurred by the sun's width to be missed. */
const MAX_SHADOW_METRES = 2000;

/** The part of CesiumJS's private frame state that decides which tiles are drawn. */
interface Frame {
  cullingVolume: CullingVolume;
  passes: { render: boolean };
}

/** Makes the buildings cast shadows whenever the scene's shadow map is enabled. */
export function prepareShadows(context: ViewerContext): void {
  const { scene } = context.widget;
  Object.assign(scene.shadowMap, { darkness: SHADE, softShadows: true, fadingEnabled: false });
  scene.globe.shadows = ShadowMode.ENABLED;
  scene.preRender.addEventListener(() => {
    if (!scene.shadowMap.enabled) return;
    const altitude = scene.camera.positionCartographic.height - context.manifest.focus.base;
    scene.shadowMap.maximumDistance = Math.max(LEAST_RANGE_METRES, 6 * altitude);
  });

  const keepCasters = (tileset: Cesium3DTileset): void => keepUnseenCasters(tileset, context);
  keepCasters(context.tileset);
  context.tilesetListeners.push(keepCasters);
}

/** CesiumJS drops the tiles that are out of view, and with them the shadow of a tower that stands behind the camera. */
function keepUnseenCasters(tileset: Cesium3DTileset, context: ViewerContext): void {
  const { scene } = context.widget;
  const primitive = tileset as unknown as { update(frame: Frame): void };
  const update = primitive.update.bind(tileset);
  primitive.update = (frame) => {
    const view = frame.cullingVolume;
    const { top, base } = context.manifest.bounds;
    if (scene.shadowMap.enabled && frame.passes.render) frame.cullingVolume = sweptToSun(view, scene, top - base);
    update(frame);
    frame.cullingVolume = view;
  };
}

/** A volume that holds everything up to a height whose shadow can fall into the view. */
function sweptToSun({ planes }: CullingVolume, { light, camera }: Scene, height: number): CullingVolume {
  const { direction } = light as unknown as { direction: Cartesian3 };
  const fall = -Cartesian3.dot(direction, Cartesian3.normalize(camera.positionWC, new Cartesian3()));
  const length = Math.min(height / Math.max(fall, 0.01), MAX_SHADOW_METRES);
  return new CullingVolume(
    planes.map(({ x, y, z, w }) => {
      const inwards = Cartesian3.dot(direction, new Cartesian3(x, y, z));
      return new Cartesian4(x, y, z, w + length * Math.max(inwards, 0));
    }),
  );
}
