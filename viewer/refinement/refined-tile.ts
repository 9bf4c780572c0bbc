import type { Context, DrawCommand, GpuBuffer, Resource, Uniforms } from '../scene/internals.ts';
import { extentsOf } from './extent.ts';
import type { Part } from './read-model.ts';
import { RefinedPart } from './refined-part.ts';
import { roomFor, type View } from './room.ts';
import { PatternSelection } from './selection.ts';
import { patchTable, patternTable, texelsPerPatch } from './tables.ts';
import type { Patch } from './topology.ts';

/** A tile that could need more subtriangles than this is refined less sharply. */
const MAX_ROOM = 400_000;

/** One tile's patches on the GPU. They share a selection, as an edge may lie between two primitives. */
export class RefinedTile implements Resource {
  readonly patchCount: number;
  readonly selection: PatternSelection;
  /** Whether the last frame drew patches. A pick draws what that frame drew. */
  isInUse = false;
  readonly #table: Resource;
  readonly #tables: Uniforms;
  /** By the indices of the primitives that they stand in for. */
  readonly #parts = new Map<GpuBuffer | undefined, RefinedPart>();

  constructor(context: Context, parts: Part[], patches: Patch[]) {
    const extents = extentsOf(patches);
    const [patterns, texels] = [patternTable(context), texelsPerPatch(parts)];
    this.patchCount = patches.length;
    this.selection = new PatternSelection(context, patches.length);
    this.#table = patchTable(context, patches, extents, parts);
    this.#tables = { u_patterns: () => patterns, u_patches: () => this.#table, u_patchTexels: () => texels };
    for (const [surface, part] of parts.entries()) {
      const first = patches.findIndex((patch) => patch.surface === surface);
      if (first < 0) continue;
      const end = patches.findLastIndex((patch) => patch.surface === surface) + 1;
      const refined = new RefinedPart(context, part, patches.slice(first, end), extents.slice(first, end), {
        ...this.#tables,
        u_selection: () => this.selection.texture,
        u_firstPatch: () => first,
        u_lastPatch: () => end - 1,
      });
      this.#parts.set(part.primitive.indices.buffer, refined);
    }
  }

  /** Has the GPU choose this frame's patterns, unless all of them would be the coarsest. */
  update(view: View, isWired: boolean): void {
    let room = 0;
    for (const part of this.#parts.values()) {
      part.room = roomFor(part.clusters, view);
      room += part.room;
    }
    if (room > MAX_ROOM) {
      this.update({ ...view, sharpness: view.sharpness > 1 ? view.sharpness / 2 : 0 }, isWired);
      return;
    }
    this.isInUse = isWired || room > this.patchCount;
    if (this.isInUse) this.selection.update(view, this.#tables);
  }

  commandsFor(own: DrawCommand, isWired: boolean): DrawCommand[] {
    const part = this.isInUse ? this.#parts.get(own.vertexArray.indexBuffer) : undefined;
    return part ? part.commandsFor(own, isWired) : [own];
  }

  destroy(): void {
    for (const resource of [this.#table, this.selection, ...this.#parts.values()]) resource.destroy();
  }
}
