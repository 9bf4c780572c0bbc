import { readFileSync } from 'node:fs';
import { AnimationMixer, LoopOnce, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

/** Plays a GLB in three.js: the function gives the vertices' positions at a time in seconds. */
export async function openPlayer(path: string): Promise<(time: number) => number[]> {
  const { scene, animations } = await new GLTFLoader().parseAsync(Uint8Array.from(readFileSync(path)).buffer, '');
  const mesh = scene.getObjectByProperty('isSkinnedMesh', true);
  const mixer = new AnimationMixer(scene);
  const action = Object.assign(mixer.clipAction(animations[0]).setLoop(LoopOnce, 1), { clampWhenFinished: true });
  return (time) => {
    action.reset().play();
    mixer.setTime(time);
    scene.updateMatrixWorld(true);
    const vertexAt = (_: unknown, i: number) => mesh.localToWorld(mesh.getVertexPosition(i, new Vector3())).toArray();
    return Array.from({ length: mesh.geometry.attributes.position.count }, vertexAt).flat();
  };
}
