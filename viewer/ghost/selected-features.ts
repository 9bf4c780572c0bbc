import type { Cesium3DTileset } from 'cesium';
import {
  byteTexture,
  type Context,
  type DrawCommand,
  type FrameState,
  type Model,
  type PassState,
  type Resource,
  renderer,
  type ShaderProgram,
} from '../scene/internals.ts';
import type { Level } from '../state/selection.ts';
import { LEVEL_COLOURS } from '../tools/highlight.ts';
import { IMPORTANCE_GLSL } from './importance-map.ts';

const MAIN = /* glsl */ `
  ${IMPORTANCE_GLSL}

  void main() {
    #ifdef HAS_SELECTED_FEATURE_ID
      shadeModel();
      float level = levelOfColour(selectedFeature.color.rgb);
    #else
      float level = 0.0;
    #endif
    if (level == 0.0) discard;
    out_FragColor.a = KIND_TILE;
    gl_FragDepth = importanceDepth(level, 1.0 / gl_FragCoord.w);
  }
`;

/** What one tile holds of the selection. */
interface Mask {
  /** Those that a filter hides are among them, so that nothing stands in for them. */
  ids: string[];
  /** Takes the place of the tile's own feature colours, and hides all the others before they are rasterised. */
  colours?: Resource;
}

/** Draws the selected buildings out of the frame's own commands, so they have the shape and look of their tiles. */
export class SelectedFeatures {
  /** The selected buildings that this frame's tiles hold. Every change makes a new set. */
  present: ReadonlySet<string> = new Set();
  readonly #masks = new Map<Model, Mask>();
  #drawn: Mask[] = [];
  #commands: DrawCommand[] = [];
  #style: unknown;

  update({ context, commandList }: FrameState, tileset: Cesium3DTileset, levels: ReadonlyMap<string, Level>): void {
    // Each change of the selection or of a filter makes a new style.
    if (tileset.style !== this.#style) this.release();
    this.#style = tileset.style;
    for (const model of this.#masks.keys()) if (model.isDestroyed()) this.#forget(model);

    const drawn = new Set<Mask>();
    this.#commands = [];
    for (const command of commandList as DrawCommand[]) {
      const model = command.owner;
      if (model?.content?.tileset !== tileset || !command.shaderProgram) continue;
      const mask = this.#masks.get(model) ?? maskOf(context, model.content, levels);
      this.#masks.set(model, mask);
      if (mask.ids.length > 0) drawn.add(mask);
      if (mask.colours) this.#commands.push(importanceCommand(context, command, mask.colours));
    }
    if (drawn.size === this.#drawn.length && this.#drawn.every((mask) => drawn.has(mask))) return;
    this.#drawn = [...drawn];
    this.present = new Set(this.#drawn.flatMap(({ ids }) => ids));
  }

  draw(context: Context, map: PassState): void {
    for (const command of this.#commands) command.execute(context, map);
  }

  release(): void {
    for (const model of this.#masks.keys()) this.#forget(model);
    this.#commands = [];
  }

  #forget(model: Model): void {
    this.#masks.get(model)?.colours?.destroy();
    this.#masks.delete(model);
  }
}

function maskOf(context: Context, content: Required<Model>['content'], levels: ReadonlyMap<string, Level>): Mask {
  const ids: string[] = [];
  if (content.featuresLength === 0) return { ids };
  const { x: width, y: height } = content.batchTable.batchTexture.textureDimensions;
  let bytes: Uint8Array | undefined;
  for (let i = 0; i < content.featuresLength; i++) {
    const feature = content.getFeature(i);
    const id = feature.getProperty('id');
    const level = levels.get(id);
    if (!level) continue;
    ids.push(id);
    if (!feature.show) continue;
    bytes ??= new Uint8Array(4 * width * height);
    bytes.set([...LEVEL_COLOURS[level], 255], 4 * i);
  }
  return { ids, colours: bytes && byteTexture(context, width, height, bytes) };
}

function importanceCommand(context: Context, original: DrawCommand, colours: Resource): DrawCommand {
  const command = renderer.DrawCommand.shallowClone(original);
  command.shaderProgram = importanceProgram(context, original.shaderProgram);
  command.uniformMap = Object.assign(Object.create(original.uniformMap), { model_batchTexture: () => colours });
  command.renderState = renderer.RenderState.fromCache({
    cull: original.renderState.cull,
    depthTest: { enabled: true },
  });
  return command;
}

function importanceProgram({ shaderCache }: Context, original: ShaderProgram): ShaderProgram {
  const { sources, defines } = original.fragmentShaderSource;
  return (
    shaderCache.getDerivedShaderProgram(original, 'importance') ??
    shaderCache.createDerivedShaderProgram(original, 'importance', {
      vertexShaderSource: original.vertexShaderSource,
      fragmentShaderSource: new renderer.ShaderSource({
        defines,
        sources: [...sources.map((source) => renderer.ShaderSource.replaceMain(source, 'shadeModel')), MAIN],
      }),
      attributeLocations: original._attributeLocations,
    })
  );
}
