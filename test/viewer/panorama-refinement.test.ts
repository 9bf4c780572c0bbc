import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { refine } from '../../viewer/panorama/refine.ts';
import type { Mesh } from '../../viewer/panorama/scene.ts';
import { STANCE, type View, viewFrom } from '../../viewer/panorama/view.ts';
import { bind, packView, uploadMesh } from '../../viewer/panorama/webgpu/buffers.ts';
import { PIECES_WGSL, SHARED_WGSL } from '../../viewer/panorama/webgpu/refine-shader.ts';
import { Refiner } from '../../viewer/panorama/webgpu/refiner.ts';
import { WebGpuRenderer } from '../../viewer/panorama/webgpu/renderer.ts';
import { describeOnGpu, readBack } from '../support/webgpu.ts';

const viewAt = (heading: number, width = 1024, span = 360) =>
  viewFrom([0, 0, 0], STANCE.parse({ lon: 0, lat: 0, heading, span }), width, width / 2);
const sceneOf = (...meshes: Mesh[]) => ({ meshes, sun: [0, -0.6, 0.8], wireframe: false });

/** Black triangles. */
function meshOf(points: number[][], isDoubleSided = true): Mesh {
  const vertices = new Float32Array(points.flatMap((point) => [...point, ...Array(9).fill(0)]));
  return { vertices, indices: Uint32Array.from(points.keys()), ids: [], opacity: 1, isDoubleSided };
}

/** A closed room around the eye, 200 m long, with a wall, the floor and the ceiling about a metre away. */
const ROOM = [0, 1, 2].flatMap((axis) =>
  [0, 1].flatMap((side) =>
    [0, 1, 3, 0, 3, 2].map((corner) => {
      const bits = [side, corner & 1, corner >> 1];
      return [-1, -120, -1.7].map((least, k) => (bits[(k + 3 - axis) % 3] ? [9, 80, 0.8][k] : least));
    }),
  ),
);

const coordinate = (most: number) => fc.integer({ min: -1e6, max: 1e6 }).map((value) => (value * most) / 1e6);
const point = fc.constantFrom(2, 20, 300).chain((size) => fc.tuple(coordinate(size), coordinate(size), coordinate(9)));
const triangle = fc.noBias(fc.tuple(point, point, point));

/** Each is a list of three corners: azimuth, rise, nearness, two weights, and the source triangle. */
function piecesOf(mesh: Mesh, view: View) {
  const corners: number[][] = [];
  refine(mesh, view, (source, corner) => corners.push([...corner, source]));
  return inThrees(corners);
}

const inThrees = <Item>(items: Item[]) =>
  Array.from({ length: items.length / 3 }, (_, i) => items.slice(3 * i, 3 * i + 3));

describe('the reference refinement', () => {
  it('puts each corner where its point is seen, and keeps each chord within a third of a pixel of its curve', () => {
    let chords = 0;
    const property = fc.property(triangle, fc.integer({ min: 0, max: 360 }), (source, heading) => {
      const view = viewAt(heading, 2048);
      let worst = 0;
      for (const piece of piecesOf(meshOf(source), view)) {
        const points = piece.map(([, , , u, v]) =>
          source[2].map((c, k) => u * source[0][k] + v * source[1][k] + (1 - u - v) * c),
        );
        for (const [i, [azimuth, rise]] of piece.entries()) {
          const [x, y, z] = points[i];
          const turned = Math.atan2(x, y) - view.heading - azimuth;
          worst = Math.max(worst, Math.abs(2 * Math.sin(turned / 2)), Math.abs(z / Math.hypot(x, y) - rise));

          const [next, [nextAzimuth, nextRise]] = [points[(i + 1) % 3], piece[(i + 1) % 3]];
          const [across, up] = [nextAzimuth - azimuth, nextRise - rise];
          if (Math.abs(across) < 1e-3) continue;
          // Where the straight edge crosses the azimuth halfway along the chord.
          const halfway = view.heading + azimuth + across / 2;
          const [a, b] = [points[i], next].map(([east, north]) => east * Math.cos(halfway) - north * Math.sin(halfway));
          const [mx, my, mz] = points[i].map((value, k) => value + (a / (a - b)) * (next[k] - value));
          const gap = Math.abs(mz / Math.hypot(mx, my) - rise - up / 2);
          worst = Math.max(worst, (gap * Math.abs(across)) / Math.hypot(across, up));
          chords++;
        }
      }
      expect(worst * view.scale).toBeLessThan(1 / 3);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
    expect(chords).toBeGreaterThan(10_000);
  });

  it('refines by size in the picture, and spends nothing on what is hidden', () => {
    const wallAt = (north: number) => [
      [-10, north, -1],
      [10, north, -1],
      [0, north, 5],
    ];
    const count = (points: number[][], view = viewAt(0)) => piecesOf(meshOf(points, false), view).length;
    expect(count(wallAt(5))).toBeGreaterThan(4 * count(wallAt(50)));
    expect(count(wallAt(5), viewAt(0, 4096))).toBeGreaterThan(count(wallAt(5)));
    expect(count(wallAt(2000), viewAt(45))).toBe(1);
    expect(count(wallAt(5).reverse())).toBe(0);
    expect(count(wallAt(50), viewAt(70, 1024, 90))).toBe(0);
  });
});

describeOnGpu('the refinement in WGSL', (device) => {
  const code = `${SHARED_WGSL}${PIECES_WGSL}
    @group(0) @binding(4) var<storage, read_write> listed: array<array<f32, 6>>;
    @compute @workgroup_size(64) fn list(@builtin(global_invocation_id) id: vec3u) {
      _ = view.scale;
      if (id.x >= arrayLength(&listed)) { return; }
      let c = pieceCorner(id.x);
      listed[id.x] = array(c.azimuth, c.rise, c.nearness, c.weights.x, c.weights.y, f32(c.triangle));
    }`;

  async function gpuPiecesOf(mesh: Mesh, view: View) {
    const refiner = new Refiner(device);
    device.queue.writeBuffer(refiner.view, 0, packView(view, sceneOf()));
    const attempt = () => {
      const encoder = device.createCommandEncoder();
      refiner.encode(encoder, [uploadMesh(device, mesh)]);
      return refiner.submit(encoder);
    };
    const { pieces, didFit } = await attempt();
    if (!didFit) expect(await attempt()).toEqual({ pieces, didFit: true });

    const module = device.createShaderModule({ code });
    const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
    const listed = device.createBuffer({ size: 72 * pieces, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
    const bytes = await readBack(listed.size, (encoder, buffer) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bind(device, pipeline.getBindGroupLayout(0), [...refiner.output, listed]));
      pass.dispatchWorkgroups(Math.ceil((3 * pieces) / 64));
      pass.end();
      encoder.copyBufferToBuffer(listed, 0, buffer, 0, listed.size);
    });
    const corners = Array.from({ length: 3 * pieces }, (_, i) => [...new Float32Array(bytes, 24 * i, 6)]);
    // Triangles finish in any order, but each one's pieces keep theirs.
    return { didFit, pieces: inThrees(corners).sort((a, b) => a[0][5] - b[0][5]) };
  }

  it.each([
    { isDoubleSided: true, span: 360, didFit: false },
    { isDoubleSided: false, span: 100, didFit: true },
  ])('makes the same pieces as the reference: %o', async ({ isDoubleSided, span, didFit }) => {
    const mesh = meshOf(
      [...ROOM, ...fc.sample(triangle, { seed: 2, numRuns: isDoubleSided ? 150 : 40 }).flat()],
      isDoubleSided,
    );
    const view = viewAt(33, 1024, span);
    const [expected, found] = [piecesOf(mesh, view).flat(), await gpuPiecesOf(mesh, view)];
    expect(found.didFit).toBe(didFit);
    expect(3 * found.pieces.length).toBe(expected.length);
    // In pixels, in parts of the distance, and in weights.
    const unit = (corner: number[]) => [0.1 / view.scale, 0.1 / view.scale, 1e-3 * corner[2], 1e-3, 1e-3, 0.5];
    const differs = (corner: number[], i: number) =>
      corner.some((value, k) => !(Math.abs(value - expected[i][k]) < unit(corner)[k]));
    expect(found.pieces.flat().filter(differs).slice(0, 3)).toEqual([]);
  });

  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [512, 256], format: 'rgba8unorm', usage });
  const renderer = new WebGpuRenderer(device, texture.format, () => texture);

  async function skyPixels(scene, heading: number) {
    while (!(await renderer.draw(scene, viewAt(heading, 512))));
    const bytes = await readBack(512 * 256 * 4, (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 2048 }, [512, 256]),
    );
    // One sample of sky in four adds at least 56 to a pixel's blue, and the haze at the room's far end 38.
    return new Uint8Array(bytes).filter((value, i) => i % 4 === 2 && value > 48).length;
  }

  it('lets no sky into a closed room: not at an edge, the seam, the zenith or a near wall', async () => {
    const room = sceneOf(meshOf(ROOM.slice(0, 15)), meshOf(ROOM.slice(15)));
    for (const heading of [0, 45, 101.3, 263]) expect(await skyPixels(room, heading)).toBe(0);
    expect(await skyPixels(sceneOf(meshOf(ROOM.slice(3))), 0)).toBeGreaterThan(1000);
  });

  it('sends only the view for a new frame', async () => {
    const room = sceneOf(meshOf(ROOM));
    await skyPixels(room, 0);
    const writes = vi.spyOn(Object.getPrototypeOf(device.queue), 'writeBuffer');
    await renderer.draw(room, { ...viewAt(90, 512), eye: [3, 3, 0] });
    expect(writes.mock.calls.map(([, , data]) => data.byteLength)).toEqual([64]);
  });
});
