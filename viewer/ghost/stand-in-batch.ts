import { Cartesian3, IndexDatatype, Intersect, Matrix4, type PerspectiveFrustum, PrimitiveType } from 'cesium';
import type { TableRow } from '../../src/server/api.ts';
import {
  byteTexture,
  type Context,
  type FrameState,
  type PassState,
  type Resource,
  renderer,
  type ShaderProgram,
} from '../scene/internals.ts';
import type { Level } from '../state/selection.ts';
import { LEVEL_COLOURS } from '../tools/highlight.ts';
import { type Batch, batchOf, dotsOf, prismsOf, VERTEX_LENGTH } from './stand-in-mesh.ts';
import type { Shape } from './stand-in-shaders.ts';

/** What all batches of one frame are drawn with. */
export interface StandInPass {
  frame: FrameState;
  map: PassState;
  programs: Record<Shape, ShaderProgram>;
  levels: ReadonlyMap<string, Level>;
  present: ReadonlySet<string>;
  dotPixels: number;
  /** A building smaller than this gets no prisms. */
  prismPixels: number;
}

/** A batch on the GPU. Its prisms are made when they are first large enough to see, and missing from the tiles. */
export class StandInBatch {
  readonly #batch: Batch;
  #dots: { vertexArray: Resource; countAt(metres: number): number } | undefined;
  #prisms: { vertexArray: Resource; ends: number[] } | undefined;
  #states: (Pick<StandInPass, 'levels' | 'present'> & { texture: Resource; lastMissing: number }) | undefined;

  constructor(rows: TableRow[]) {
    this.#batch = batchOf(rows);
  }

  draw(pass: StandInPass): void {
    const { context, camera, cullingVolume } = pass.frame;
    const { members, sphere } = this.#batch;
    if (cullingVolume.computeVisibility(sphere) === Intersect.OUTSIDE) return;

    const { texture, lastMissing } = this.#statesFor(pass);
    const draw = (shape: Shape, vertexArray: Resource, count: number): void =>
      new renderer.DrawCommand({
        vertexArray,
        count,
        primitiveType: shape === 'DOTS' ? PrimitiveType.POINTS : PrimitiveType.TRIANGLES,
        modelMatrix: Matrix4.fromTranslation(sphere.center),
        shaderProgram: pass.programs[shape],
        uniformMap: {
          u_states: () => texture,
          u_dotPixels: () => pass.dotPixels,
          u_prismPixels: () => pass.prismPixels,
        },
        renderState: renderer.RenderState.fromCache({ cull: { enabled: true }, depthTest: { enabled: true } }),
      }).execute(context, pass.map);

    const offset = Cartesian3.subtract(sphere.center, camera.positionWC, new Cartesian3());
    const nearest = Cartesian3.dot(offset, camera.directionWC) - sphere.radius;
    const { fovy = 1 } = camera.frustum as PerspectiveFrustum;
    const pixelMetres = (nearest * 2 * Math.tan(fovy / 2)) / context.drawingBufferHeight;
    if (!this.#dots) {
      const { vertices, countAt } = dotsOf(this.#batch);
      this.#dots = { vertexArray: vertexArrayOf(context, vertices), countAt };
    }
    draw('DOTS', this.#dots.vertexArray, this.#dots.countAt(pass.dotPixels * pixelMetres));

    const last = members.findLastIndex(
      ({ row, greatest }, i) => i <= lastMissing && greatest >= pass.prismPixels * pixelMetres && row.tiers?.length,
    );
    if (last < 0) return;
    if (!this.#prisms) {
      const { vertices, indices, ends } = prismsOf(this.#batch);
      this.#prisms = { vertexArray: vertexArrayOf(context, vertices, indices), ends };
    }
    draw('PRISMS', this.#prisms.vertexArray, this.#prisms.ends[last]);
  }

  destroy(): void {
    for (const resource of [this.#dots?.vertexArray, this.#prisms?.vertexArray, this.#states?.texture])
      resource?.destroy();
  }

  #statesFor({ frame, levels, present }: StandInPass): { texture: Resource; lastMissing: number } {
    if (this.#states?.levels === levels && this.#states.present === present) return this.#states;
    const { members } = this.#batch;
    const bytes = new Uint8Array(4 * members.length);
    let lastMissing = -1;
    for (const [i, { row }] of members.entries()) {
      bytes.set(LEVEL_COLOURS[levels.get(row.id) ?? 1], 4 * i);
      if (present.has(row.id)) bytes[4 * i + 3] = 255;
      else lastMissing = i;
    }
    this.#states?.texture.destroy();
    this.#states = { levels, present, lastMissing, texture: byteTexture(frame.context, members.length, 1, bytes) };
    return this.#states;
  }
}

function vertexArrayOf(context: Context, vertices: Float32Array, indices?: Uint32Array): Resource {
  const { Buffer, BufferUsage, VertexArray } = renderer;
  const shared = { context, usage: BufferUsage.STATIC_DRAW };
  const vertexBuffer = Buffer.createVertexBuffer({ ...shared, typedArray: vertices });
  const layout = { vertexBuffer, componentsPerAttribute: 3, strideInBytes: 4 * VERTEX_LENGTH };
  const indexDatatype = IndexDatatype.UNSIGNED_INT;
  return new VertexArray({
    context,
    attributes: [0, 1].map((index) => ({ ...layout, index, offsetInBytes: 12 * index })),
    indexBuffer: indices && Buffer.createIndexBuffer({ ...shared, typedArray: indices, indexDatatype }),
  });
}
