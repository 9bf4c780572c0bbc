import { DEVICE_LOST, type Renderer } from './scene.ts';
import { WebGlRenderer } from './webgl/renderer.ts';
import { WebGpuRenderer } from './webgpu/renderer.ts';

/** WebGPU if the browser offers it, which it does only over HTTPS or from the same machine, and WebGL 2 otherwise. */
export async function openRenderer(canvas: HTMLCanvasElement, onFault: (error: Error) => void): Promise<Renderer> {
  const adapter = await navigator.gpu?.requestAdapter();
  const device = await adapter?.requestDevice().catch(() => undefined);
  const context = device && canvas.getContext('webgpu');
  if (device && context) {
    const format = navigator.gpu.getPreferredCanvasFormat();
    context.configure({ device, format });
    void device.lost.then(() => onFault(new Error(DEVICE_LOST)));
    device.onuncapturederror = ({ error }) => onFault(new Error(`The graphics device failed: ${error.message}`));
    canvas.dataset.renderer = 'webgpu';
    return new WebGpuRenderer(device, format, () => context.getCurrentTexture());
  }

  const gl = canvas.getContext('webgl2', { alpha: false });
  if (!gl) throw new Error('The panorama needs WebGPU or WebGL 2; turn on hardware acceleration.');
  canvas.addEventListener('webglcontextlost', () => onFault(new Error(DEVICE_LOST)));
  canvas.dataset.renderer = 'webgl2';
  return new WebGlRenderer(gl);
}
