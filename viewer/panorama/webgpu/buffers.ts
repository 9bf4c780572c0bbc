import { firstAxis, planeRange } from '../refine.ts';
import type { Mesh, Scene } from '../scene.ts';
import type { View } from '../view.ts';

export const VIEW_BYTES = 64;

/** A mesh on the GPU, with the arguments that its last refinement left for drawing it. */
export interface MeshBuffers {
  finish: GPUBuffer;
  vertices: GPUBuffer;
  indices: GPUBuffer;
  draw: GPUBuffer;
}

export function storageOf(device: GPUDevice, data: ArrayBufferView<ArrayBuffer>): GPUBuffer {
  const buffer = device.createBuffer({
    size: data.byteLength,
    usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
  });
  device.queue.writeBuffer(buffer, 0, data);
  return buffer;
}

export function uniformOf(device: GPUDevice, size: number): GPUBuffer {
  return device.createBuffer({ size, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
}

export function uploadMesh(device: GPUDevice, mesh: Mesh): MeshBuffers {
  const { vertices, indices, isDoubleSided, isGround, texture, opacity } = mesh;
  const finish = uniformOf(device, 16);
  device.queue.writeBuffer(finish, 0, new Float32Array([+isDoubleSided, isGround ? 1 : 0, texture ? 1 : 0, opacity]));
  return {
    finish,
    vertices: storageOf(device, vertices),
    indices: storageOf(device, indices),
    draw: device.createBuffer({ size: 16, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT }),
  };
}

export function packView(view: View, { sun, wireframe }: Scene): Float32Array<ArrayBuffer> {
  const { eye, scale, heading, width, top, bottom } = view;
  const edges = [heading, width / scale / 2, top, bottom];
  return new Float32Array([...eye, scale, ...sun, +wireframe, ...firstAxis(view), ...planeRange(view), ...edges]);
}

type Binding = GPUBufferBindingType | 'texture' | 'sampler';

/** Bindings are numbered in the order given, here and in `bind`. */
export function layoutOf(device: GPUDevice, visibility: number, bindings: Binding[]): GPUBindGroupLayout {
  const entries = bindings.map((type, binding) => ({
    binding,
    visibility: type === 'read-only-storage' ? visibility & ~GPUShaderStage.FRAGMENT : visibility,
    ...(type === 'texture' || type === 'sampler' ? { [type]: {} } : { buffer: { type } }),
  }));
  return device.createBindGroupLayout({ entries });
}

export function bind(
  device: GPUDevice,
  layout: GPUBindGroupLayout,
  resources: (GPUBuffer | GPUTextureView | GPUSampler)[],
): GPUBindGroup {
  const entries = resources.map((resource, binding) => ({
    binding,
    resource: 'size' in resource ? { buffer: resource } : resource,
  }));
  return device.createBindGroup({ layout, entries });
}
