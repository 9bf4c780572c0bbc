import type { GpuBuffer } from '../scene/internals.ts';

const POLL_MS = 8;

export type Contents = (buffer: GpuBuffer) => ArrayBuffer;

/**
 * Reads buffers from the GPU, each at most once; CesiumJS keeps no copy of a tile's. It first lets the GPU catch up, as
 * a read would block the page until then. A staging copy is no way round that: Chromium loses its context over one
 * that holds indices.
 */
export async function readBack(gl: WebGL2RenderingContext): Promise<Contents> {
  await caughtUp(gl);
  const contents = new Map<GpuBuffer, ArrayBuffer>();
  return (buffer) => {
    const known = contents.get(buffer);
    if (known) return known;
    const bytes = new Uint8Array(buffer.sizeInBytes);
    gl.bindBuffer(gl.COPY_READ_BUFFER, buffer._getBuffer());
    gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, bytes);
    gl.bindBuffer(gl.COPY_READ_BUFFER, null);
    contents.set(buffer, bytes.buffer);
    return bytes.buffer;
  };
}

async function caughtUp(gl: WebGL2RenderingContext): Promise<void> {
  // The frame that asked has yet to issue its draws.
  await Promise.resolve();
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!fence) return;
  gl.flush();
  while (gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  gl.deleteSync(fence);
}
