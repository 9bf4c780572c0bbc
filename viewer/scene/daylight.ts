import {
  Cartesian3,
  Color,
  DirectionalLight,
  Ellipsoid,
  Matrix4,
  type PerspectiveFrustum,
  type Scene,
  Transforms,
} from 'cesium';

/** East, north, up: light from the south-south-west, 53° above the horizon, so that roofs and sunny walls differ. */
const SUNLIGHT = Cartesian3.normalize(new Cartesian3(0.29, 0.52, -0.8), new Cartesian3());

/** GLSL that the ground and the buildings share, so that they stand in the same air. */
export const DAYLIGHT_GLSL = /* glsl */ `
  const vec3 HAZE_COLOUR = vec3(0.902, 0.929, 0.949); // sRGB, and the sky's colour at the horizon

  // How much of the sun a fragment sees. It falls below 1 only while shadows are on.
  float inSun = 1.0;

  vec3 upEC() {
    return czm_viewRotation * normalize(czm_viewerPositionWC);
  }

  vec3 faceNormalEC(vec3 positionEC) {
    return normalize(cross(normalize(dFdx(positionEC)), normalize(dFdy(positionEC))));
  }

  // The air clears as the eye rises, so a city is as crisp from afar as a street is from close by.
  float haze(vec3 positionEC) {
    float depth = length(positionEC) / (4000.0 + 10.0 * max(czm_eyeHeight, 0.0));
    return 1.0 - exp(-depth * sqrt(depth));
  }
`;

const trueSuns = new WeakMap<Scene, Cartesian3 | undefined>();

/** Lights the scene from an Earth-fixed direction; without one, from the usual afternoon's. */
export function placeSun(scene: Scene, towardsSun: Cartesian3 | undefined): void {
  trueSuns.set(scene, towardsSun);
  aimLight(scene);
}

function aimLight(scene: Scene): void {
  const { direction } = scene.light as DirectionalLight;
  const towardsSun = trueSuns.get(scene);
  if (towardsSun) Cartesian3.negate(towardsSun, direction);
  else
    Matrix4.multiplyByPointAsVector(Transforms.eastNorthUpToFixedFrame(scene.camera.positionWC), SUNLIGHT, direction);
}

/** An afternoon that follows the camera round the Earth, whatever the clock says. */
export function addDaylight(scene: Scene, sky: HTMLElement): void {
  scene.light = new DirectionalLight({ direction: SUNLIGHT });
  scene.backgroundColor = Color.TRANSPARENT;
  // Fog still thins out distant ground tiles, but the haze above is drawn in its place.
  scene.fog.renderable = false;
  scene.preRender.addEventListener(() => {
    aimLight(scene);
    sky.style.setProperty('--horizon', `${Math.round(horizonOnScreen(scene))}px`);
  });
}

/** Pixels from the top of the canvas, kept within a canvas's height of it. */
function horizonOnScreen({ camera, canvas }: Scene): number {
  const radius = Ellipsoid.WGS84.maximumRadius;
  const height = Math.max(camera.positionCartographic.height, 0);
  const dip = Math.acos(radius / (radius + height));
  const { fovy = 1 } = camera.frustum as PerspectiveFrustum;
  // From space the horizon is no line: it slides off the bottom, and leaves sky all round the globe.
  const slide = (height / 200_000) ** 2;
  const belowCentre = Math.tan(Math.min(camera.pitch + dip, 1.5)) / Math.tan(fovy / 2) + slide;
  return (canvas.clientHeight * (1 + Math.min(Math.max(belowCentre, -1), 3))) / 2;
}
