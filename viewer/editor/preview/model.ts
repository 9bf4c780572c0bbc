import { stampInstance } from '../../../tiler/geometry/instance.ts';
import { emptyMesh, type Mesh } from '../../../tiler/geometry/mesh.ts';
import { facadeMeshes } from '../../../tiler/grammar/derive/facade-model.ts';
import { DEPTH } from '../../../tiler/grammar/derive/run.ts';
import { compileStyle, type Style } from '../../../tiler/grammar/style.ts';
import { blankOf, dress } from '../../../tiler/lod/dress.ts';
import { planOf } from '../../../tiler/lod/plan.ts';
import type { Building } from '../../../tiler/model/building.ts';
import { toLinear } from '../../../tiler/model/colour.ts';
import { type Batch, type Job, type Model, VERTEX_LAYOUT } from './job.ts';

const STRIDE = VERTEX_LAYOUT.reduce((sum, size) => sum + size);

/** Derives a job down to its relief, by the code that derives the tiles. */
export function modelOf(job: Job): Model {
  const style = compileStyle(job.style);
  const all = 'facade' in job ? facadeMeshes(job.facade, style) : buildingMeshes(job.building, style);
  const meshes = all.filter(({ indices }) => indices.length);
  if (!meshes.length) throw new Error('The style draws nothing; let a rule end with a shape in hand.');
  const [low, high] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (const { positions } of meshes) {
    for (let i = 0; i < positions.length; i++) {
      low[i % 3] = Math.min(low[i % 3], positions[i]);
      high[i % 3] = Math.max(high[i % 3], positions[i]);
    }
  }
  const batches = meshes.map(batchOf).sort((a, b) => b.opacity - a.opacity);
  return { batches, low, high };
}

function buildingMeshes(building: Building, style: Style): Mesh[] {
  const { meshes, instances } = dress(blankOf(planOf(building, new Map())), style, [], DEPTH.relief);
  const assets = emptyMesh();
  for (const instance of instances) stampInstance(assets, instance);
  return [...meshes, assets];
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
