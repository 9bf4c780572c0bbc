import { type Mesh, type MeshTexture, PerMesh, type Renderer, type Scene } from '../scene.ts';
import type { View } from '../view.ts';
import { bind, layoutOf, type MeshBuffers, packView, uploadMesh } from './buffers.ts';
import { DRAW_WGSL } from './draw-shader.ts';
import { Refiner } from './refiner.ts';

const SAMPLES = 4;
const DEPTH_FORMAT = 'depth32float';
const READ = 'read-only-storage';

interface Resident {
  buffers: MeshBuffers;
  texture: GPUTexture;
  group: GPUBindGroup;
}

/** Refines and draws every frame on the GPU. `target` gives the texture to draw into, of the view's size. */
export class WebGpuRenderer implements Renderer {
  readonly budget = 1_200_000;
  readonly #device: GPUDevice;
  readonly #target: () => GPUTexture;
  readonly #refiner: Refiner;
  readonly #layouts: GPUBindGroupLayout[];
  readonly #meshPipeline: GPURenderPipeline;
  readonly #skyPipeline: GPURenderPipeline;
  readonly #residents = new PerMesh((mesh) => this.#upload(mesh), release);
  #attachments: GPUTexture[] = [];

  constructor(device: GPUDevice, format: GPUTextureFormat, target: () => GPUTexture) {
    this.#device = device;
    this.#target = target;
    this.#refiner = new Refiner(device);
    const stages = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
    this.#layouts = [
      layoutOf(device, stages, ['uniform', READ, READ, READ]),
      layoutOf(device, stages, ['uniform', READ, READ, 'texture', 'sampler']),
    ];
    const module = device.createShaderModule({ code: DRAW_WGSL });
    this.#skyPipeline = device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [this.#layouts[0]] }),
      vertex: { module, entryPoint: 'coverPicture' },
      fragment: { module, entryPoint: 'shadeSky', targets: [{ format }] },
      depthStencil: { format: DEPTH_FORMAT, depthWriteEnabled: false, depthCompare: 'always' },
      multisample: { count: SAMPLES },
    });
    this.#meshPipeline = device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: this.#layouts }),
      vertex: { module, entryPoint: 'placeCorner' },
      fragment: {
        module,
        entryPoint: 'shade',
        targets: [{ format, writeMask: GPUColorWrite.ALL - GPUColorWrite.ALPHA }],
      },
      depthStencil: { format: DEPTH_FORMAT, depthWriteEnabled: true, depthCompare: 'greater' },
      // Glass and cut-outs cover some of a pixel's samples, and so need no sorting.
      multisample: { count: SAMPLES, alphaToCoverageEnabled: true },
    });
  }

  async draw(scene: Scene, view: View): Promise<boolean> {
    const device = this.#device;
    const residents = this.#residents.keepOnly(scene.meshes);
    const buffers = residents.map((resident) => resident.buffers);
    device.queue.writeBuffer(this.#refiner.view, 0, packView(view, scene));

    const encoder = device.createCommandEncoder();
    this.#refiner.encode(encoder, buffers);
    const pass = encoder.beginRenderPass(this.#passInto(this.#target()));
    pass.setBindGroup(0, bind(device, this.#layouts[0], this.#refiner.output));
    pass.setPipeline(this.#skyPipeline);
    pass.draw(3);
    pass.setPipeline(this.#meshPipeline);
    for (const resident of residents) {
      pass.setBindGroup(1, resident.group);
      pass.drawIndirect(resident.buffers.draw, 0);
    }
    pass.end();
    return (await this.#refiner.submit(encoder)).didFit;
  }

  destroy(): void {
    this.#device.destroy();
  }

  #passInto(target: GPUTexture): GPURenderPassDescriptor {
    const { width, height } = target;
    if (this.#attachments[0]?.width !== width || this.#attachments[0].height !== height) {
      for (const texture of this.#attachments) texture.destroy();
      const shape = { size: [width, height], sampleCount: SAMPLES, usage: GPUTextureUsage.RENDER_ATTACHMENT };
      const formats: GPUTextureFormat[] = [target.format, DEPTH_FORMAT];
      this.#attachments = formats.map((format) => this.#device.createTexture({ ...shape, format }));
    }
    const [colour, depth] = this.#attachments.map((texture) => texture.createView());
    return {
      colorAttachments: [{ view: colour, resolveTarget: target.createView(), loadOp: 'clear', storeOp: 'discard' }],
      depthStencilAttachment: { view: depth, depthClearValue: 0, depthLoadOp: 'clear', depthStoreOp: 'discard' },
    };
  }

  #upload(mesh: Mesh): Resident {
    const device = this.#device;
    const buffers = uploadMesh(device, mesh);
    const texture = uploadTexture(device, mesh.texture);
    const wrap = { addressModeU: mesh.texture?.wrap, addressModeV: mesh.texture?.wrap };
    const smooth = { magFilter: 'linear', minFilter: 'linear', mipmapFilter: 'linear', maxAnisotropy: 8 } as const;
    const image = [texture.createView(), device.createSampler({ ...wrap, ...(mesh.texture && smooth) })];
    const group = bind(device, this.#layouts[1], [buffers.finish, buffers.vertices, buffers.indices, ...image]);
    return { buffers, texture, group };
  }
}

/** One white pixel, if the mesh has no image. */
function uploadTexture(device: GPUDevice, source: MeshTexture | undefined): GPUTexture {
  const levels = source?.levels ?? [];
  const texture = device.createTexture({
    size: [levels[0]?.width ?? 1, levels[0]?.height ?? 1],
    mipLevelCount: levels.length || 1,
    format: 'rgba8unorm-srgb',
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT,
  });
  if (!source) device.queue.writeTexture({ texture }, new Uint8Array(4).fill(255), {}, [1, 1]);
  for (const [mipLevel, level] of levels.entries()) {
    device.queue.copyExternalImageToTexture({ source: level }, { texture, mipLevel }, [level.width, level.height]);
  }
  return texture;
}

function release({ buffers, texture }: Resident): void {
  for (const resource of [...Object.values(buffers), texture]) resource.destroy();
}
