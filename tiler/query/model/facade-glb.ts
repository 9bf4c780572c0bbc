import { frameAround } from '../../geo/local-frame.ts';
import { facadeMeshes } from '../../grammar/derive/facade-model.ts';
import type { Facade } from '../../grammar/derive/facade-tree.ts';
import { writeScene } from './glb.ts';
import { primitivesOf } from './piece.ts';

const ORIGIN = { lon: 0, lat: 0, height: 0 };

/**
 * A facade as a plain GLB that looks along +Z, in its JPEG or PNG texture if that is given and otherwise in its paints.
 *
 * @example
 * await writeFile('wall.glb', await facadeGlb(facade, await readFile('wall.jpg')));
 */
export async function facadeGlb(facade: Facade, textureBytes?: Uint8Array): Promise<Uint8Array> {
  const meshes = facadeMeshes({ ...facade, texture: textureBytes && 'wall' });
  const frame = frameAround({ west: 0, east: 0, south: 0, north: 0, base: 0, top: 0 });
  const mimeType = textureBytes?.[0] === 0x89 ? 'image/png' : 'image/jpeg';
  return writeScene({
    origin: ORIGIN,
    pieces: [{ id: 'facade', level: 'relief', primitives: primitivesOf(meshes, frame, ORIGIN) }],
    complete: true,
    attribution: [],
    images: new Map(textureBytes && [['wall', { bytes: textureBytes, mimeType, cutout: false }]]),
  });
}
