import { type Material, MathUtils, type mat4, type Node, type Primitive, type vec4 } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { add, cross, normalize, type Vector3 } from '../../../tiler/geometry/vector.ts';
import { type Mesh, type MeshTexture, VERTEX } from '../scene.ts';
import type { Anchor } from './anchor.ts';
import { readGlb, readLevels } from './read-glb.ts';

const WRAP_MODES: Record<number, GPUAddressMode> = { 33071: 'clamp-to-edge', 33648: 'mirror-repeat' };

/** Where a node's mesh goes: the images of its three axes and its origin. */
interface Copy {
  axes: Vector3[];
  origin: Vector3;
  feature?: number;
}

interface Growing {
  material: Material;
  vertices: number[];
  indices: number[];
}

/** A tile as one mesh for each finish, with its instances stamped out. `origin` is Earth-centred. */
export async function tileMeshes(glb: Uint8Array, origin: Vector3, anchor: Anchor): Promise<Mesh[]> {
  const { document, ids } = await readGlb(glb);
  const textures = document.getRoot().listTextures();
  const byFinish = new Map<string, Growing>();
  for (const node of document.getRoot().listNodes()) {
    const copies = copiesOf(node, origin, anchor);
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const material = primitive.getMaterial() ?? document.createMaterial();
      const texture = material.getBaseColorTexture();
      const finish = [texture && textures.indexOf(texture), material.getAlpha(), material.getDoubleSided()].join();
      const mesh = byFinish.get(finish) ?? { material, vertices: [], indices: [] };
      byFinish.set(finish, mesh);
      for (const copy of copies) append(mesh, primitive, material.getBaseColorFactor(), copy);
    }
  }
  return Promise.all(
    [...byFinish.values()]
      .filter(({ indices }) => indices.length > 0)
      .map(async ({ material, vertices, indices }) => ({
        vertices: new Float32Array(vertices),
        indices: new Uint32Array(indices),
        ids,
        opacity: material.getAlpha(),
        isDoubleSided: material.getDoubleSided(),
        texture: await textureOf(material),
      })),
  );
}

function copiesOf(node: Node, tileOrigin: Vector3, anchor: Anchor): Copy[] {
  const columnsOf = (matrix: mat4): Vector3[] => [0, 4, 8, 12].map((at) => matrix.slice(at, at + 3) as Vector3);
  // glTF has y where the Earth has z.
  const columns = columnsOf(node.getWorldMatrix()).map(([x, y, z]): Vector3 => [x, -z, y]);
  const axes = columns.slice(0, 3).map((axis) => anchor.direction(axis));
  const origin = anchor.point(add(tileOrigin, columns[3]));
  const instances = node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');
  if (!instances) return [{ axes, origin }];

  return Array.from({ length: instances.listAttributes()[0].getCount() }, (_, i) => {
    const read = <Value>(name: string): Value => instances.getAttribute(name)?.getElement(i, []) as Value;
    const matrix = MathUtils.compose(read('TRANSLATION'), read('ROTATION'), read('SCALE'), [] as unknown as mat4);
    const own = columnsOf(matrix).map((column) => along(axes, column));
    return { axes: own.slice(0, 3), origin: add(origin, own[3]), feature: read<number[]>('_FEATURE_ID_0')[0] };
  });
}

function append(mesh: Growing, primitive: Primitive, tint: vec4, { axes, origin, feature }: Copy): void {
  const names = ['POSITION', 'NORMAL', 'COLOR_0', 'TEXCOORD_0', '_FEATURE_ID_0'];
  const [positions, normals, colours, uvs, features] = names.map((name) => primitive.getAttribute(name));
  const normalAxes = [cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1])];
  // A tile's primitives share their vertices, and each uses only some.
  const placed = new Map<number, number>();
  for (const index of primitive.getIndices()?.getArray() ?? []) {
    const at = placed.get(index) ?? mesh.vertices.length / VERTEX.width;
    mesh.indices.push(at);
    if (placed.has(index)) continue;
    placed.set(index, at);
    const [x, y, z] = add(origin, along(axes, positions?.getElement(index, []) ?? []));
    const [east, north, up] = normals ? normalize(along(normalAxes, normals.getElement(index, []))) : [0, 0, 0];
    const [red, green, blue] = colours?.getElement<number[]>(index, []) ?? [1, 1, 1];
    const [u, v] = uvs?.getElement<number[]>(index, []) ?? [0, 0];
    mesh.vertices.push(x, y, z, feature ?? features?.getScalar(index) ?? 0, east, north, up, u);
    mesh.vertices.push(red * tint[0], green * tint[1], blue * tint[2], v);
  }
}

function along([a, b, c]: Vector3[], [x, y, z]: number[]): Vector3 {
  return [x * a[0] + y * b[0] + z * c[0], x * a[1] + y * b[1] + z * c[1], x * a[2] + y * b[2] + z * c[2]];
}

async function textureOf(material: Material): Promise<MeshTexture | undefined> {
  const texture = material.getBaseColorTexture();
  if (!texture) return undefined;
  const wrap = WRAP_MODES[material.getBaseColorTextureInfo()?.getWrapS() ?? 0] ?? 'repeat';
  return { levels: await readLevels(texture), wrap };
}
