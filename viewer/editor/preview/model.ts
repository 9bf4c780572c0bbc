import type { Mesh } from '../../../tiler/geometry/mesh.ts';
import { facadeMeshes } from '../../../tiler/grammar/derive/facade-model.ts';
import { compileStyle } from '../../../tiler/grammar/style.ts';
import { toLinear } from '../../../tiler/model/colour.ts';
import { type Batch, type Box, type Job, type Model, VERTEX_LAYOUT } from './job.ts';
import { deriveSite } from './site.ts';

const STRIDE = VERTEX_LAYOUT.reduce((sum, size) => sum + size);

/** Derives a job down to its relief, by the code that derives the tiles. */
export function modelOf(job: Job): Model {
  const style = compileStyle(job.style);
  const derived =
    'facade' in job ? { meshes: facadeMeshes(job.facade, style), ends: undefined } : deriveSite(job, style);
  const meshes = derived.meshes.filter(({ indices }) => indices.length);
  if (!meshes.length) throw new Error('The style draws nothing; let a rule end with a shape in hand.');
  const box = boxAround(meshes.map(({ positions }) => positions));
  const focus = derived.ends ? boxAround([[...derived.ends[0], box.low[2], ...derived.ends[1], box.high[2]]]) : box;
  return { batches: meshes.map(batchOf).sort((a, b) => b.opacity - a.opacity), box, focus };
}

function boxAround(lists: number[][]): Box {
  const [low, high] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (const positions of lists) {
    for (let i = 0; i < positions.length; i++) {
      low[i % 3] = Math.min(low[i % 3], positions[i]);
      high[i % 3] = Math.max(high[i % 3], positions[i]);
    }
  }
  return { low, high };
}

function batchOf({ positions, normals, colours, indices, opacity = 1, texture }: Mesh): Batch {
  const vertices = new Float32Array(colours.length * STRIDE);
  for (const [i, colour] of colours.entries()) {
    const at = i * STRIDE;
    for (let k = 0; k < 3; k++) {
      vertices[at + k] = positions[3 * i + k];
      vertices[at + 3 + k] = normals[3 * i + k];
    }
    vertices.set(toLinear(colour), at + 6);
    if (texture) vertices.set(texture.uvs.slice(2 * i, 2 * i + 2), at + 9);
  }
  return {
    vertices,
    indices: Uint32Array.from(indices),
    opacity,
    texture: texture && { image: texture.image, repeats: texture.wrap !== 'clamp' },
  };
}
