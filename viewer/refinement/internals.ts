// The private API of CesiumJS 1.140 that refinement rests on. Check this file first when CesiumJS is upgraded.
import type { BoundingSphere, Camera, Cartesian3, CullingVolume, Matrix4 } from 'cesium';
import * as cesium from 'cesium';

export interface Resource {
  destroy(): void;
}
export type Uniforms = Record<string, () => unknown>;

export interface Context {
  _gl: WebGL2RenderingContext;
  drawingBufferHeight: number;
  createViewportQuadCommand(fragmentShader: string, overrides: object): DrawCommand;
  readPixels(area: { x: number; y: number; width: number; height: number; framebuffer: Resource }): Uint8Array;
}

export interface FrameState {
  context: Context;
  camera: Camera;
  cullingVolume: CullingVolume;
  commandList: DrawCommand[];
  passes: { render: boolean };
  pixelRatio: number;
}

export interface DrawCommand {
  owner?: Model;
  modelMatrix: Matrix4;
  boundingVolume: BoundingSphere;
  instanceCount: number;
  vertexArray: VertexArray;
  count: number;
  shaderProgram: ShaderProgram;
  uniformMap: Uniforms;
  renderState: unknown;
  framebuffer?: Resource;
  castShadows: boolean;
  receiveShadows: boolean;
  execute(context: Context): void;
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

export interface Model {
  sceneGraph?: { components: { nodes: { instances?: object; primitives: Primitive[] }[] } };
  /** Destroyed with the model. */
  _modelResources: Resource[];
  /** Destroyed with the model's commands, which a new style builds again. */
  _pipelineResources: Resource[];
  isDestroyed(): boolean;
}

export const renderer = cesium as unknown as {
  AttributeCompression: { octDecodeInRange(x: number, y: number, range: number, result: Cartesian3): Cartesian3 };
  Buffer: { createIndexBuffer(options: object): GpuBuffer };
  BufferUsage: { STATIC_DRAW: number };
  DrawCommand: { shallowClone(command: DrawCommand): DrawCommand };
  Framebuffer: new (options: object) => Resource;
  ModelUtility: { getAttributeInfo(attribute: Attribute): { variableName: string; isQuantized: boolean } };
  RenderState: { fromCache(options: object): unknown };
  Sampler: { NEAREST: unknown };
  ShaderProgram: { fromCache(options: object): ShaderProgram };
  ShaderSource: { new (options: ShaderSource): ShaderSource; replaceMain(source: string, name: string): string };
  Texture: new (options: object) => Resource;
  VertexArray: new (options: object) => VertexArray;
};
