import { COMPONENT, GlbWriter } from '../../content/glb-writer.ts';
import { writeMesh } from './glb-mesh.ts';
import type { JointTracks } from './keyframes.ts';
import type { Reference } from './reference.ts';
import type { Skin } from './skin.ts';

/** The nodes are the mesh, the joints' root, and then the joints. */
const FIRST_JOINT = 2;

/** A core glTF 2.0 file, with no extension. `animationBytes` is what the animation adds to it, its JSON included. */
export function encodeMotion(
  reference: Reference,
  skin: Skin,
  joints: JointTracks[],
): { bytes: Uint8Array; animationBytes: number } {
  const glb = new GlbWriter();
  writeMesh(glb, reference, skin);
  writeSkeleton(glb, skin);
  const stillBytes = glb.finish().length;
  writeAnimation(glb, joints);
  const bytes = glb.finish();
  return { bytes, animationBytes: bytes.length - stillBytes };
}

function writeSkeleton(glb: GlbWriter, { pivots }: Skin): void {
  const joints = pivots.map((_, joint) => FIRST_JOINT + joint);
  const matrices = Float32Array.from(
    pivots.flatMap(([x, y, z]) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1]),
  );
  const accessor = {
    bufferView: glb.addView(matrices),
    componentType: COMPONENT.float32,
    count: pivots.length,
    type: 'MAT4',
  };
  Object.assign(glb.json, {
    scene: 0,
    scenes: [{ nodes: [0, 1] }],
    nodes: [
      { name: 'surface', mesh: 0, skin: 0 },
      { name: 'patches', children: joints },
      ...pivots.map((translation) => ({ translation })),
    ],
    skins: [{ joints, inverseBindMatrices: glb.addAccessor(accessor) }],
  });
}

function writeAnimation(glb: GlbWriter, joints: JointTracks[]): void {
  // All keys share one view, and equal lists of times one accessor: in a short clip, JSON outweighs the keys.
  const floats: number[] = [];
  const bufferView = glb.json.bufferViews.length;
  const add = (values: Float32Array, width: number, bounds?: object): number => {
    const [byteOffset, count] = [4 * floats.length, values.length / width];
    for (const value of values) floats.push(value);
    const type = width === 1 ? 'SCALAR' : `VEC${width}`;
    return glb.addAccessor({ bufferView, byteOffset, componentType: COMPONENT.float32, count, type, ...bounds });
  };
  const inputs = new Map<string, number>();
  const [samplers, channels]: object[][] = [[], []];
  for (const [joint, tracks] of joints.entries()) {
    for (const path of ['translation', 'rotation'] as const) {
      const { times, values, width, isCubic } = tracks[path];
      const input = inputs.get(times.join()) ?? add(times, 1, { min: [times[0]], max: [times.at(-1)] });
      inputs.set(times.join(), input);
      channels.push({ sampler: samplers.length, target: { node: FIRST_JOINT + joint, path } });
      samplers.push({ input, output: add(values, width), interpolation: isCubic ? 'CUBICSPLINE' : undefined });
    }
  }
  glb.addView(Float32Array.from(floats));
  glb.json.animations = [{ name: 'motion', samplers, channels }];
}
