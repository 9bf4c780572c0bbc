import { type Instance, stampInstance } from '../../geometry/instance.ts';
import { addFacet, emptyMesh, type Mesh } from '../../geometry/mesh.ts';
import { pointsOf, triangulate } from '../../geometry/triangulate.ts';
import { scale } from '../../geometry/vector.ts';
import { GeometryError } from '../../model/errors.ts';
import { GRAMMAR_LIMITS } from '../limits.ts';
import { baseOf, capOf, sidesOf } from './faces.ts';
import { projectionOf } from './projection.ts';
import { type Canvas, DEPTH, type Run } from './run.ts';
import { type Axes, type Projection, pointIn, polygonsOf, type Shape } from './shape.ts';

const QUAD = [0, 1, 2, 0, 2, 3];
const MIRRORED_QUAD = [0, 2, 1, 0, 3, 2];

/** Turns the shapes at which a derivation ends into meshes, and its assets into instances. */
export class Drawing implements Canvas {
  readonly instances: Instance[] = [];
  readonly #plain = emptyMesh();
  readonly #finished = new Map<string, Mesh>();
  #triangles = 0;

  get meshes(): Mesh[] {
    return [this.#plain, ...this.#finished.values()].filter(({ indices }) => indices.length);
  }

  draw(shape: Shape, { cut, depth, witness }: Run): void {
    const { asset, size } = shape;
    if (depth === DEPTH.roof && !asset && size[2]) witness?.volume(shape);
    // Baked tiles are seen from too far away for a texture to be more than its mean colour.
    const texture = cut > DEPTH.roof ? shape.texture : undefined;
    const mesh = this.#meshFor(texture, shape.opacity);
    const [firstVertex, firstIndex] = [mesh.colours.length, mesh.indices.length];
    if (asset) {
      const instance = {
        asset,
        origin: shape.origin,
        edges: shape.axes.map((axis, k) => scale(axis, size[k] || 1e-3)) as Axes,
        colour: shape.colour,
      };
      if (mesh === this.#plain && depth > DEPTH.roof && !shape.mirrored) this.instances.push(instance);
      else stampInstance(mesh, instance);
    } else if (size[2]) {
      for (const face of [capOf(shape), baseOf(shape), ...sidesOf(shape)]) addFace(mesh, face);
    } else {
      addFace(mesh, shape);
    }
    if (mesh.texture)
      projectTexture(mesh, mesh.texture.uvs, firstVertex, shape.projection ?? projectionOf(shape, size[0], size[1]));
    this.#count(asset ? asset.indices.length : mesh.indices.length - firstIndex);
  }

  #meshFor(texture: string | undefined, opacity: number): Mesh {
    if (texture === undefined && opacity === 1) return this.#plain;
    const key = `${opacity} ${texture}`;
    const mesh = this.#finished.get(key) ?? {
      ...emptyMesh(),
      opacity: opacity < 1 ? opacity : undefined,
      texture: texture === undefined ? undefined : { image: texture, wrap: 'repeat' as const, uvs: [] },
    };
    this.#finished.set(key, mesh);
    return mesh;
  }

  #count(indices: number): void {
    this.#triangles += indices / 3;
    if (this.#triangles > GRAMMAR_LIMITS.triangles) {
      throw new GeometryError(`its style draws more than ${GRAMMAR_LIMITS.triangles} triangles`);
    }
  }
}

function addFace(mesh: Mesh, face: Shape): void {
  const { outline, mirrored, axes, colour } = face;
  if (!face.size[0] || !face.size[1]) return;
  for (const polygon of polygonsOf(face)) {
    const plan = pointsOf(polygon);
    const points: number[] = [];
    for (let i = 0; i < plan.length; i += 2) {
      const point = pointIn(face, plan[i], plan[i + 1], 0);
      points.push(point[0], point[1], point[2]);
    }
    let triangles = mirrored ? MIRRORED_QUAD : QUAD;
    if (outline) triangles = mirrored ? triangulate(polygon).reverse() : triangulate(polygon);
    addFacet(mesh, { points, triangles, normal: axes[2] }, colour);
  }
}

function projectTexture({ positions }: Mesh, uvs: number[], firstVertex: number, { u, v }: Projection): void {
  for (let i = 3 * firstVertex; i < positions.length; i += 3) {
    for (const row of [u, v])
      uvs.push(row[0] * positions[i] + row[1] * positions[i + 1] + row[2] * positions[i + 2] + row[3]);
  }
}
