import { IndexDatatype } from 'cesium';
import {
  type Context,
  type DrawCommand,
  type GpuBuffer,
  type Model,
  type Resource,
  renderer,
  type Uniforms,
} from '../scene/internals.ts';
import type { Extent } from './extent.ts';
import type { Part } from './read-model.ts';
import { type Cluster, clustersOf } from './room.ts';
import { patchProgram } from './shaders.ts';
import type { Patch } from './topology.ts';

/** What stands in for one of CesiumJS's commands. Each is made when it is first drawn. */
type StandIns = Partial<Record<'rest' | 'patches' | 'wiredPatches', DrawCommand>>;

/** A primitive, drawn as its patches and the rest. Both keep its fragment shader, uniforms, pick id and owner. */
export class RefinedPart implements Resource {
  readonly clusters: Cluster[];
  /** The subtriangles that this frame has room for. */
  room = 0;
  readonly #context: Context;
  readonly #inputs: string[];
  readonly #uniforms: Uniforms;
  readonly #rest?: { indexBuffer: GpuBuffer; count: number };
  readonly #standIns = new WeakMap<DrawCommand, StandIns>();

  constructor(context: Context, part: Part, patches: Patch[], extents: Extent[][], uniforms: Uniforms) {
    this.clusters = clustersOf(extents);
    this.#context = context;
    this.#inputs = part.inputs.map(({ name }) => name);
    this.#uniforms = uniforms;
    const taken = new Set(patches.map(({ triangle }) => triangle));
    const typedArray = Uint32Array.from(part.indices).filter((_, i) => !taken.has(Math.floor(i / 3)));
    if (!typedArray.length) return;
    const layout = { usage: renderer.BufferUsage.STATIC_DRAW, indexDatatype: IndexDatatype.UNSIGNED_INT };
    const indexBuffer = renderer.Buffer.createIndexBuffer({ context, typedArray, ...layout });
    indexBuffer.vertexArrayDestroyable = false;
    this.#rest = { indexBuffer, count: typedArray.length };
  }

  commandsFor(own: DrawCommand, isWired: boolean): DrawCommand[] {
    const standIns = this.#standIns.get(own) ?? {};
    this.#standIns.set(own, standIns);
    const kind = isWired ? 'wiredPatches' : 'patches';
    const patches = standIns[kind] ?? this.#patchCommand(own, isWired);
    standIns[kind] = patches;
    standIns.rest ??= this.#restCommand(own);
    patches.count = 3 * this.room;
    const { renderState, castShadows, receiveShadows } = own;
    return (standIns.rest ? [standIns.rest, patches] : [patches]).map((command) =>
      Object.assign(command, { renderState, castShadows, receiveShadows }),
    );
  }

  destroy(): void {
    this.#rest?.indexBuffer.destroy();
  }

  #restCommand(own: DrawCommand): DrawCommand | undefined {
    if (!this.#rest) return undefined;
    const { indexBuffer, count } = this.#rest;
    const attributes = own.vertexArray._attributes;
    const vertexArray = new renderer.VertexArray({ context: this.#context, attributes, indexBuffer });
    (own.owner as Model)._pipelineResources.push(vertexArray);
    return Object.assign(renderer.DrawCommand.shallowClone(own), { vertexArray, count });
  }

  #patchCommand(own: DrawCommand, isWired: boolean): DrawCommand {
    const vertexArray = new renderer.VertexArray({ context: this.#context, attributes: [] });
    // A vertex needs only its number, so there is no buffer to run out of.
    vertexArray._numberOfVertices = Number.POSITIVE_INFINITY;
    const shaderProgram = patchProgram(this.#context, own.shaderProgram, this.#inputs, isWired);
    (own.owner as Model)._pipelineResources.push(vertexArray, shaderProgram);
    const uniformMap = { ...own.uniformMap, ...this.#uniforms };
    return Object.assign(renderer.DrawCommand.shallowClone(own), { vertexArray, shaderProgram, uniformMap });
  }
}
