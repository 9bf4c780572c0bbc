import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { executablePath } from './chromium.ts';

// Chromium brings a Vulkan driver that needs no GPU.
const softwareDriver = [executablePath && dirname(realpathSync(executablePath)), '/usr/lib/chromium']
  .flatMap((folder) => (folder ? join(folder, 'vk_swiftshader_icd.json') : []))
  .find(existsSync);
if (softwareDriver) process.env.VK_ICD_FILENAMES ??= softwareDriver;

// The package's binary does not load on every platform.
const dawn = await import('webgpu').catch(() => undefined);
Object.assign(globalThis, dawn?.globals);
// Dawn crashes if this is collected while a device lives.
export const gpu = dawn?.create([]);
const device = await (await gpu?.requestAdapter())?.requestDevice();

/** A suite that needs a WebGPU device, from node-webgpu. Without one, one skipped test stands in for it. */
export function describeOnGpu(name: string, suite: (device: GPUDevice) => void) {
  if (!device) {
    it(name, ({ skip }) => skip('no WebGPU adapter: install Chromium, or set VK_ICD_FILENAMES to a Vulkan driver'));
    return;
  }
  describe(name, () => {
    afterAll(() => device.destroy());
    suite(device);
  });
}

/** `size` bytes that `copy` has put into a buffer. */
export async function readBack(size: number, copy: (encoder: GPUCommandEncoder, buffer: GPUBuffer) => void) {
  const buffer = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = device.createCommandEncoder();
  copy(encoder, buffer);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  return buffer.getMappedRange().slice(0);
}
