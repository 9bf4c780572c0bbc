import { Cartesian3, Cartesian4, type Cesium3DTileset, CullingVolume, type Scene, ShadowMode } from 'cesium';
import type { ViewerContext } from '../context.ts';
import { receiveShadowsAsLight } from './shadow-shader.ts';

const LEAST_NEAR_METRES = 3;
const LEAST_RANGE_METRES = 1500;
/** CesiumJS's shadow map looks this far past the view, towards the sun. */
const MAX_SHADOW_METRES = 1000;

/** The part of CesiumJS's private frame state that decides which tiles are drawn, and how far shadows reach. */
interface Frame {
  cullingVolume: CullingVolume;
  passes: { render: boolean };
  shadowState: { nearPlane: number; farPlane: number; closestObjectSize: number };
}

interface Updated {
  update(frame: Frame): void;
}

/** Makes the buildings cast shadows whenever the scene's shadow map is enabled. */
export function prepareShadows(context: ViewerContext): void {
  const { scene } = context.widget;
  receiveShadowsAsLight();
  scene.globe.shadows = ShadowMode.ENABLED;
  fitCascades(scene);

  const keepCasters = (tileset: Cesium3DTileset): void => keepUnseenCasters(tileset, context);
  keepCasters(context.tileset);
  context.tilesetListeners.push(keepCasters);
}

/** From the air, the finest cascades would cover nothing but the empty space before the camera. */
function fitCascades({ shadowMap, camera, globe }: Scene): void {
  const updated = shadowMap as unknown as Updated;
  const update = updated.update.bind(shadowMap);
  updated.update = (frame) => {
    const altitude = camera.positionCartographic.height - (globe.getHeight(camera.positionCartographic) ?? 0);
    shadowMap.maximumDistance = Math.max(LEAST_RANGE_METRES, 6 * altitude);
    const nearPlane = Math.max(altitude / 2, LEAST_NEAR_METRES);
    Object.assign(frame.shadowState, { nearPlane, farPlane: shadowMap.maximumDistance, closestObjectSize: Infinity });
    update(frame);
  };
}

/** CesiumJS drops the tiles that are out of view, and with them the shadow of a tower that stands behind the camera. */
function keepUnseenCasters(tileset: Cesium3DTileset, context: ViewerContext): void {
  const { scene } = context.widget;
  const primitive = tileset as unknown as Updated;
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
