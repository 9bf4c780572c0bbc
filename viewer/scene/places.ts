import { type Cartesian2, Cartesian3, Cartographic, Math as CesiumMath, type Scene } from 'cesium';

export type Place = [lon: number, lat: number, height: number];

/** The ground under a pixel, through any building that stands before it. */
export function groundAt(scene: Scene, pixel: Cartesian2): Cartesian3 | undefined {
  const ray = scene.camera.getPickRay(pixel);
  return ray && scene.globe.pick(ray, scene);
}

/** The wall, roof or ground that a pixel shows. */
export function surfaceAt(scene: Scene, pixel: Cartesian2): Cartesian3 | undefined {
  return scene.pickPosition(pixel) ?? groundAt(scene, pixel);
}

/** Rounded to about a centimetre, which keeps links short. */
export function placeOf(point: Cartesian3): Place {
  const { longitude, latitude, height } = Cartographic.fromCartesian(point);
  const [lon, lat] = [longitude, latitude].map((radians) => Number(CesiumMath.toDegrees(radians).toFixed(7)));
  return [lon, lat, Number(height.toFixed(2))];
}

export function pointOf([lon, lat, height]: Place): Cartesian3 {
  return Cartesian3.fromDegrees(lon, lat, height);
}
