import type { Vector3 } from '../../tiler/geo/ellipsoid.ts';
import type { View } from './view.ts';

/**
 * Where a vertex keeps what. The colour is in linear light, and a normal of zero stands for the face's. A feature of -1
 * is highlighted, and shows no texture.
 */
export const VERTEX = { position: 0, feature: 3, normal: 4, u: 7, colour: 8, v: 11, width: 12 };

export interface MeshTexture {
  /** The image, and its halves down to one pixel. */
  levels: ImageBitmap[];
  wrap: GPUAddressMode;
}

/** Triangles of one finish, in metres east, north and up of the place where the panorama was opened. */
export interface Mesh {
  vertices: Float32Array<ArrayBuffer>;
  indices: Uint32Array<ArrayBuffer>;
  /** The building of each feature. */
  ids: string[];
  opacity: number;
  isDoubleSided: boolean;
  isGround?: boolean;
  texture?: MeshTexture;
}

export interface Scene {
  meshes: Mesh[];
  /** A unit vector towards it. */
  sun: Vector3;
  wireframe: boolean;
}

export const DEVICE_LOST = 'The graphics device was lost; open the panorama again.';

export interface Renderer {
  /** The most triangles that a scene should have. */
  readonly budget: number;
  /** Draws at once, and resolves to whether all of it fitted. If not, there is room for it next time. */
  draw(scene: Scene, view: View): Promise<boolean>;
  destroy(): void;
}

/** Keeps something made from each of the present meshes, and lets go of the rest. */
export class PerMesh<Value> {
  readonly #values = new Map<Mesh, Value>();
  readonly #make: (mesh: Mesh) => Value;
  readonly #release: (value: Value) => void;

  constructor(make: (mesh: Mesh) => Value, release: (value: Value) => void) {
    this.#make = make;
    this.#release = release;
  }

  keepOnly(meshes: Mesh[]): Value[] {
    const wanted = new Set(meshes);
    for (const [mesh, value] of this.#values) {
      if (!wanted.has(mesh) && this.#values.delete(mesh)) this.#release(value);
    }
    return meshes.map((mesh) => {
      const value = this.#values.get(mesh) ?? this.#make(mesh);
      this.#values.set(mesh, value);
      return value;
    });
  }
}
