// View-dependent refinement on the GPU, after Lorenz and Döllner, "Dynamic Mesh Refinement on GPU using Geometry
// Shaders" (WSCG 2008).
import { type BoundingSphere, Cartesian3, type Cesium3DTileset, Matrix4, type PerspectiveFrustum } from 'cesium';
import type { Vector3 } from '../../tiler/geometry/vector.ts';
import type { Context, DrawCommand, FrameState, Model } from '../scene/internals.ts';
import { findPatches } from './patches.ts';
import { readModel } from './read-model.ts';
import { RefinedTile } from './refined-tile.ts';
import type { View } from './room.ts';

/** A tile is not searched for curves until a bow this high would show. */
const PLAUSIBLE_BOW_METRES = 1;

/** Swaps the commands of tiles with curved surfaces for refined ones, before anything else sees them. */
export class Refiner {
  /** How far a curve may be drawn from its place, in CSS pixels. Infinity leaves everything coarse. */
  tolerance = Number.POSITIVE_INFINITY;
  isWired = false;
  /** How many tiles are being searched for curves. */
  pending = 0;
  readonly #onSearched: (hasCurves: boolean) => void;
  readonly #onFault: (error: unknown) => void;
  /** Without a value while a tile is searched, and if it is all flat. */
  readonly #tiles = new WeakMap<Model, RefinedTile | undefined>();
  #drawn = new Set<RefinedTile>();

  constructor(onSearched: (hasCurves: boolean) => void, onFault: (error: unknown) => void) {
    this.#onSearched = onSearched;
    this.#onFault = onFault;
  }

  attach(tileset: Cesium3DTileset): void {
    const primitive = tileset as unknown as { update(frame: FrameState): void };
    const update = primitive.update.bind(primitive);
    primitive.update = (frame) => {
      const first = frame.commandList.length;
      update(frame);
      if (!tileset.show) return;
      if (frame.passes.render) this.#drawn = new Set();
      if (this.isWired || Number.isFinite(this.tolerance))
        this.#refine(frame, frame.commandList.splice(first) as DrawCommand[]);
    };
  }

  /** The last frame's patches, and the triangles that the GPU made of them. This waits for the GPU. */
  count(): { patches: number; triangles: number } {
    const count = { patches: 0, triangles: 0 };
    for (const { isInUse, patchCount, selection } of this.#drawn) {
      count.patches += patchCount;
      count.triangles += isInUse ? selection.readTotal() : patchCount;
    }
    return count;
  }

  #refine(frame: FrameState, commands: DrawCommand[]): void {
    const { camera, context, commandList, passes, pixelRatio } = frame;
    const { fovy = 1 } = camera.frustum as PerspectiveFrustum;
    const focalLength = context.drawingBufferHeight / pixelRatio / (2 * Math.tan(fovy / 2));
    const sharpness = focalLength / this.tolerance;
    const range = PLAUSIBLE_BOW_METRES * Math.max(sharpness, focalLength);
    for (const command of commands) {
      const model = command.owner;
      const tile = model && this.#tiles.get(model);
      // Instances have a frame of their own.
      if (passes.render && model?.sceneGraph && !command.instanceCount) {
        if (tile && !this.#drawn.has(tile)) {
          tile.update(viewIn(command.modelMatrix, frame, sharpness), this.isWired);
          this.#drawn.add(tile);
        } else if (!this.#tiles.has(model) && distanceTo(command.boundingVolume, camera.positionWC) < range) {
          void this.#search(model, context, Matrix4.getMaximumScale(command.modelMatrix));
        }
      }
      if (tile) commandList.push(...tile.commandsFor(command, this.isWired));
      else commandList.push(command);
    }
  }

  async #search(model: Model, context: Context, metresPerUnit: number): Promise<void> {
    this.#tiles.set(model, undefined);
    this.pending++;
    try {
      const parts = await readModel(model, context);
      const patches = model.isDestroyed() ? [] : findPatches(parts, metresPerUnit);
      if (!patches.length) return;
      const tile = new RefinedTile(context, parts, patches);
      this.#tiles.set(model, tile);
      model._modelResources.push(tile, { destroy: () => this.#drawn.delete(tile) });
    } catch (error) {
      this.#onFault(error);
    } finally {
      this.pending--;
      this.#onSearched(this.#tiles.get(model) !== undefined);
    }
  }
}

function distanceTo({ center, radius }: BoundingSphere, eye: Cartesian3): number {
  return Cartesian3.distance(center, eye) - radius;
}

/** A tile is only moved, turned and evenly scaled, so angles are the same in its coordinates. */
function viewIn(modelMatrix: Matrix4, { camera, cullingVolume }: FrameState, sharpness: number): View {
  const toTile = Matrix4.inverse(modelMatrix, new Matrix4());
  const eye = Matrix4.multiplyByPoint(toTile, camera.positionWC, new Cartesian3());
  const planes = cullingVolume.planes.slice(0, 4).map(({ x, y, z }) => {
    const normal = Matrix4.multiplyByPointAsVector(toTile, new Cartesian3(x, y, z), new Cartesian3());
    Cartesian3.normalize(normal, normal);
    return { normal: vectorOf(normal), distance: -Cartesian3.dot(normal, eye) };
  });
  return { eye: vectorOf(eye), planes, sharpness };
}

function vectorOf({ x, y, z }: Cartesian3): Vector3 {
  return [x, y, z];
}
