import { PATTERNS } from '../refine.ts';
import { DEVICE_LOST } from '../scene.ts';
import { bind, layoutOf, type MeshBuffers, storageOf, uniformOf, VIEW_BYTES } from './buffers.ts';
import { REFINE_WGSL, WORKGROUP_SIZE } from './refine-shader.ts';

/** Of a patch, and of a piece. */
const RECORD_BYTES = [64, 8];
const TRIANGLE_BYTES = 12;
const FIRST_RECORDS = 1 << 14;
const HEADROOM = 1.5;
const READ = 'read-only-storage';

/** Refines meshes that lie on the GPU into pieces that stay there. Only two counts ever come back. */
export class Refiner {
  readonly view: GPUBuffer;
  readonly #device: GPUDevice;
  readonly #layouts: GPUBindGroupLayout[];
  readonly #pipelines: GPUComputePipeline[];
  readonly #table: GPUBuffer;
  readonly #corners: GPUBuffer;
  readonly #totals: GPUBuffer;
  readonly #groups = new WeakMap<MeshBuffers, GPUBindGroup>();
  /** The patches and the pieces. */
  #lists: GPUBuffer[];

  constructor(device: GPUDevice) {
    const { STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
    this.#device = device;
    this.view = uniformOf(device, VIEW_BYTES);
    this.#table = storageOf(device, new Uint32Array(PATTERNS.table));
    this.#corners = storageOf(device, new Float32Array(PATTERNS.corners));
    this.#totals = device.createBuffer({ size: 12, usage: STORAGE | COPY_SRC | COPY_DST });
    this.#lists = RECORD_BYTES.map((bytes) => device.createBuffer({ size: FIRST_RECORDS * bytes, usage: STORAGE }));
    this.#layouts = [
      layoutOf(device, GPUShaderStage.COMPUTE, ['uniform', 'storage', 'storage', READ, 'storage']),
      layoutOf(device, GPUShaderStage.COMPUTE, ['uniform', READ, READ, 'storage']),
    ];
    const layout = device.createPipelineLayout({ bindGroupLayouts: this.#layouts });
    const module = device.createShaderModule({ code: REFINE_WGSL });
    this.#pipelines = ['refineTriangle', 'closeMesh'].map((entryPoint) =>
      device.createComputePipeline({ layout, compute: { module, entryPoint } }),
    );
  }

  /** What `PIECES_WGSL` reads in its first group. */
  get output(): GPUBuffer[] {
    return [this.view, ...this.#lists, this.#corners];
  }

  /** Leaves each mesh's `draw` ready for an indirect draw. */
  encode(encoder: GPUCommandEncoder, meshes: MeshBuffers[]): void {
    const [refineTriangle, closeMesh] = this.#pipelines;
    // About half of all triangles face the eye. A good guess spares the user a frame with holes.
    const triangles = meshes.reduce((sum, { indices }) => sum + indices.size / TRIANGLE_BYTES, 0);
    this.#reserve([triangles / 2, 2 * triangles]);
    encoder.clearBuffer(this.#totals);
    const pass = encoder.beginComputePass();
    pass.setBindGroup(0, bind(this.#device, this.#layouts[0], [this.view, ...this.#lists, this.#table, this.#totals]));
    for (const mesh of meshes) {
      const { finish, vertices, indices, draw } = mesh;
      const group = this.#groups.get(mesh) ?? bind(this.#device, this.#layouts[1], [finish, vertices, indices, draw]);
      this.#groups.set(mesh, group);
      pass.setBindGroup(1, group);
      pass.setPipeline(refineTriangle);
      pass.dispatchWorkgroups(Math.ceil(indices.size / TRIANGLE_BYTES / WORKGROUP_SIZE));
      pass.setPipeline(closeMesh);
      pass.dispatchWorkgroups(1);
    }
    pass.end();
  }

  /** Submits the commands, and tells whether the lists were long enough. If not, they are now. */
  async submit(encoder: GPUCommandEncoder): Promise<{ pieces: number; didFit: boolean }> {
    const device = this.#device;
    const sizes = this.#lists.map(({ size }) => size);
    const copy = device.createBuffer({ size: 8, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    encoder.copyBufferToBuffer(this.#totals, 0, copy, 0, copy.size);
    device.queue.submit([encoder.finish()]);
    await copy.mapAsync(GPUMapMode.READ).catch((cause) => {
      throw new Error(DEVICE_LOST, { cause });
    });
    const counts = [...new Uint32Array(copy.getMappedRange())];
    copy.destroy();

    this.#reserve(counts);
    return { pieces: counts[1], didFit: counts.every((count, i) => count * RECORD_BYTES[i] <= sizes[i]) };
  }

  #reserve(counts: number[]): void {
    const most = this.#device.limits.maxStorageBufferBindingSize;
    this.#lists = this.#lists.map((list, i) => {
      const needed = counts[i] * RECORD_BYTES[i];
      if (needed <= list.size) return list;
      if (needed > most) throw new Error('This view has more triangles than the graphics card can hold.');
      list.destroy();
      const size = Math.min(Math.ceil(counts[i] * HEADROOM) * RECORD_BYTES[i], most);
      return this.#device.createBuffer({ size, usage: GPUBufferUsage.STORAGE });
    });
  }
}
