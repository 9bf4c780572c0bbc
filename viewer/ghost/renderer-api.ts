// The part of CesiumJS's renderer that ghost views use. It is exported, but neither typed nor promised to stay.
import * as Cesium from 'cesium';

export interface Disposable {
  destroy(): void;
}

export type Uniforms = Record<string, () => unknown>;

interface ShaderSource {
  sources: string[];
  defines: string[];
}

export interface ShaderProgram {
  vertexShaderSource: ShaderSource;
  fragmentShaderSource: ShaderSource;
  _attributeLocations: object;
}

export type Texture = Disposable;

export interface Command {
  pass?: number;
  execute(context: Context, passState: PassState): void;
}

/** A tile's model, as the owner of its commands. */
export interface TileModel {
  content?: Cesium.Cesium3DTileContent & {
    tileset: Cesium.Cesium3DTileset;
    batchTable: { batchTexture: { textureDimensions: Cesium.Cartesian2 } };
  };
  isDestroyed(): boolean;
}

export interface DrawCommand extends Command {
  owner?: TileModel;
  shaderProgram: ShaderProgram;
  uniformMap: Uniforms;
  renderState: { cull: object };
}

export interface PassState {
  framebuffer?: object;
  viewport?: Cesium.BoundingRectangle;
}

export interface Context {
  drawingBufferWidth: number;
  drawingBufferHeight: number;
  shaderCache: {
    getDerivedShaderProgram(of: ShaderProgram, name: string): ShaderProgram | undefined;
    createDerivedShaderProgram(of: ShaderProgram, name: string, options: object): ShaderProgram;
  };
  createViewportQuadCommand(fragmentShader: string, options: object): Command;
}

export interface FrameState {
  context: Context;
  camera: Cesium.Camera;
  cullingVolume: Cesium.CullingVolume;
  commandList: (Command | DrawCommand)[];
  frustumSplits: number[];
  passes: { render: boolean };
  pixelRatio: number;
  useLogDepth: boolean;
}

interface FramebufferManager extends Disposable {
  framebuffer: object;
  update(context: Context, width: number, height: number): void;
  getColorTexture(index: number): Texture;
  getDepthTexture(): Texture;
}

type Class<Instance> = new (options: object) => Instance;

export const Renderer = Cesium as unknown as {
  Buffer: Record<'createVertexBuffer' | 'createIndexBuffer', (options: object) => object>;
  BufferUsage: { STATIC_DRAW: number };
  ClearCommand: Class<Command>;
  DrawCommand: Class<DrawCommand> & { shallowClone(command: DrawCommand): DrawCommand };
  FramebufferManager: Class<FramebufferManager>;
  Pass: { OPAQUE: number };
  PassState: Class<PassState>;
  RenderState: { fromCache(options: object): DrawCommand['renderState'] };
  Sampler: { NEAREST: object };
  ShaderProgram: { fromCache(options: object): ShaderProgram };
  ShaderSource: Class<ShaderSource> & { replaceMain(source: string, name: string): string };
  Texture: Class<Texture>;
  VertexArray: Class<Disposable>;
};

/** Four bytes a texel, first row first. */
export function byteTexture(context: Context, width: number, height: number, bytes: Uint8Array): Texture {
  const source = { width, height, arrayBufferView: bytes };
  return new Renderer.Texture({ context, source, flipY: false, sampler: Renderer.Sampler.NEAREST });
}
