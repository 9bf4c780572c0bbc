// The private API of CesiumJS 1.140 that ghost views and refinement rest on. It is exported, but neither typed nor
// promised to stay, so check this file first when CesiumJS is upgraded.
import type {
  BoundingRectangle,
  BoundingSphere,
  Camera,
  Cartesian2,
  Cartesian3,
  Cesium3DTileContent,
  Cesium3DTileset,
  CullingVolume,
  Matrix4,
} from 'cesium';
import * as cesium from 'cesium';

export interface Resource {
  destroy(): void;
}
export type Uniforms = Record<string, () => unknown>;

export interface Context {
  _gl: WebGL2RenderingContext;
  drawingBufferWidth: number;
  drawingBufferHeight: number;
  shaderCache: {
    getDerivedShaderProgram(of: ShaderProgram, name: string): ShaderProgram | undefined;
    createDerivedShaderProgram(of: ShaderProgram, name: string, options: object): ShaderProgram;
  };
  createViewportQuadCommand(fragmentShader: string, overrides: object): DrawCommand;
  readPixels(area: { x: number; y: number; width: number; height: number; framebuffer: Resource }): Uint8Array;
}

export interface FrameState {
  context: Context;
  camera: Camera;
  cullingVolume: CullingVolume;
  commandList: (Command | DrawCommand)[];
  frustumSplits: number[];
  passes: { render: boolean };
  pixelRatio: number;
  useLogDepth: boolean;
}

export interface PassState {
  framebuffer?: object;
  viewport?: BoundingRectangle;
}

export interface Command {
  pass?: number;
  execute(context: Context, passState?: PassState): void;
}

export interface DrawCommand extends Command {
  owner?: Model;
  modelMatrix: Matrix4;
  boundingVolume: BoundingSphere;
  instanceCount: number;
  vertexArray: VertexArray;
  count: number;
  shaderProgram: ShaderProgram;
  uniformMap: Uniforms;
  renderState: { cull: object };
  framebuffer?: Resource;
  castShadows: boolean;
  receiveShadows: boolean;
}

export interface VertexArray extends Resource {
  indexBuffer?: GpuBuffer;
  _attributes: object[];
  _numberOfVertices: number;
}

export interface ShaderSource {
  sources: string[];
  defines: string[];
}

export interface ShaderProgram extends Resource {
  vertexShaderSource: ShaderSource;
  fragmentShaderSource: ShaderSource;
  _attributeLocations: object;
}

export interface GpuBuffer extends Resource {
  sizeInBytes: number;
  vertexArrayDestroyable: boolean;
  _getBuffer(): WebGLBuffer;
}

export interface Attribute {
  semantic?: string;
  buffer: GpuBuffer;
  byteOffset: number;
  byteStride?: number;
  componentDatatype: number;
  type: string;
  normalized: boolean;
  /** Draco's attributes stay quantized on the GPU. */
  quantization?: Pick<Attribute, 'componentDatatype' | 'type'> & {
    octEncoded: boolean;
    octEncodedZXY: boolean;
    normalizationRange: number;
    quantizedVolumeOffset: Cartesian3;
    quantizedVolumeStepSize: Cartesian3;
  };
}

export interface Primitive {
  attributes: Attribute[];
  indices: { buffer: GpuBuffer; count: number; indexDatatype: number };
}

/** A tile's model, which owns its commands. */
export interface Model {
  content?: Cesium3DTileContent & {
    tileset: Cesium3DTileset;
    batchTable: { batchTexture: { textureDimensions: Cartesian2 } };
  };
  sceneGraph?: { components: { nodes: { instances?: object; primitives: Primitive[] }[] } };
  /** Destroyed with the model. */
  _modelResources: Resource[];
  /** Destroyed with the model's commands, which a new style builds again. */
  _pipelineResources: Resource[];
  isDestroyed(): boolean;
}

interface FramebufferManager extends Resource {
  framebuffer: object;
  update(context: Context, width: number, height: number): void;
  getColorTexture(index: number): Resource;
  getDepthTexture(): Resource;
}

type Class<Instance> = new (options: object) => Instance;

export const renderer = cesium as unknown as {
  AttributeCompression: { octDecodeInRange(x: number, y: number, range: number, result: Cartesian3): Cartesian3 };
  Buffer: Record<'createVertexBuffer' | 'createIndexBuffer', (options: object) => GpuBuffer>;
  BufferUsage: { STATIC_DRAW: number };
  ClearCommand: Class<Command>;
  DrawCommand: Class<DrawCommand> & { shallowClone(command: DrawCommand): DrawCommand };
  Framebuffer: Class<Resource>;
  FramebufferManager: Class<FramebufferManager>;
  ModelUtility: { getAttributeInfo(attribute: Attribute): { variableName: string; isQuantized: boolean } };
  Pass: { OPAQUE: number };
  PassState: Class<PassState>;
  RenderState: { fromCache(options: object): DrawCommand['renderState'] };
  Sampler: { NEAREST: object };
  ShaderProgram: { fromCache(options: object): ShaderProgram };
  ShaderSource: { new (options: ShaderSource): ShaderSource; replaceMain(source: string, name: string): string };
  Texture: Class<Resource>;
  VertexArray: Class<VertexArray>;
};

/** Four bytes a texel, first row first. */
export function byteTexture(context: Context, width: number, height: number, bytes: Uint8Array): Resource {
  const source = { width, height, arrayBufferView: bytes };
  return new renderer.Texture({ context, source, flipY: false, sampler: renderer.Sampler.NEAREST });
}
