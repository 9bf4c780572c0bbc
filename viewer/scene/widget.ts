import { Camera, CesiumWidget, Credit, CreditDisplay, type Scene, Transforms } from 'cesium';
import { addDaylight } from './daylight.ts';

/** A globe with nothing on it, which needs no token and asks no other host for anything. */
export function createWidget(container: HTMLElement): CesiumWidget {
  // The logo is for users of Cesium ion, and the page shows its own credits.
  CreditDisplay.cesiumCredit = new Credit('CesiumJS');
  // This approximation places the sun well enough, and needs no megabytes of astronomical tables.
  Transforms.computeIcrfToCentralBodyFixedMatrix = Transforms.computeTemeToPseudoFixedMatrix;

  if (!document.createElement('canvas').getContext('webgl2')) {
    throw new Error('The viewer needs WebGL 2; turn on hardware acceleration, or try another browser.');
  }
  const widget = new CesiumWidget(container, {
    baseLayer: false,
    skyBox: false,
    skyAtmosphere: false,
    scene3DOnly: true,
    creditContainer: document.createElement('div'),
    showRenderLoopErrors: false,
    requestRenderMode: true,
    maximumRenderTimeChange: Number.POSITIVE_INFINITY,
    useBrowserRecommendedResolution: false,
    orderIndependentTranslucency: false,
    contextOptions: { webgl: { alpha: true } },
  });
  // Phones have more pixels than their graphics chips can fill.
  widget.resolutionScale = Math.min(1, 2 / devicePixelRatio);
  steadyCamera(widget.scene);
  addDaylight(widget.scene, container);
  return widget;
}

/**
 * Reading one of a camera's angles turns it there and back, which leaves a rounding error. CesiumJS reads them on every
 * tick, so a camera at rest would creep, be drawn again and again, and never report the end of its move.
 */
function steadyCamera(scene: Scene): void {
  const { camera } = scene;
  const double = new Camera(scene);
  for (const angle of ['heading', 'pitch', 'roll'] as const) {
    const get = (): number => {
      for (const vector of ['position', 'direction', 'up', 'right'] as const)
        camera[`${vector}WC`].clone(double[vector]);
      return double[angle];
    };
    Object.defineProperty(camera, angle, { get });
  }
}
