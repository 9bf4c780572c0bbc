import { basename } from 'node:path';
import { geoidHeight } from '../../geo/crs/geoid.ts';
import { RADIANS } from '../../geo/ellipsoid.ts';
import { multiply, type Quaternion, turnAbout } from './pose.ts';

type Position = [lon: number, lat: number, elevation?: number];

/**
 * A CZML document that stands the GLB beside it at a place and loops its animation. It sets no clock.
 * As for any model, x is east at a heading of 0, and without an elevation the point at height `base` is on the ground.
 */
export function czmlOf(glbPath: string, [lon, lat, elevation]: Position, heading: number, base: number): object[] {
  const name = basename(glbPath);
  const isOnGround = elevation === undefined;
  const height = isOnGround ? -base : elevation + geoidHeight(lon, lat);
  // The first two turns lead to east, north and up. CesiumJS then puts glTF's z in the east, and it belongs in the south.
  const turns: Quaternion[] = [
    turnAbout(2, (lon + 90) * RADIANS),
    turnAbout(0, (90 - lat) * RADIANS),
    turnAbout(2, -(heading + 90) * RADIANS),
  ];
  return [
    { id: 'document', name, version: '1.0' },
    {
      id: name,
      position: { cartographicDegrees: [lon, lat, height] },
      orientation: { unitQuaternion: turns.reduce(multiply) },
      model: {
        gltf: encodeURIComponent(name),
        runAnimations: true,
        heightReference: isOnGround ? 'RELATIVE_TO_GROUND' : 'NONE',
      },
    },
  ];
}
