import { type Batch, VERTEX_LAYOUT } from './job.ts';
import type { Camera } from './orbit.ts';
import { FRAGMENT_SHADER, VERTEX_SHADER } from './shaders.ts';

const FLOAT_BYTES = 4;
const STRIDE = FLOAT_BYTES * VERTEX_LAYOUT.reduce((sum, size) => sum + size);

interface Loaded {
  batch: Batch;
  vertices: WebGLBuffer;
  indices: WebGLBuffer;
  picture?: ImageBitmap;
}

/** Draws batches in the viewer's light. It lasts as long as its context does. */
export class Renderer {
  readonly #gl: WebGL2RenderingContext;
  readonly #program: WebGLProgram;
  readonly #textures = new Map<ImageBitmap, WebGLTexture>();
  #loaded: Loaded[] = [];

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ] as const) {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.#program, shader);
    }
    gl.linkProgram(this.#program);
    gl.useProgram(this.#program);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /** A batch whose image is not among `pictures` shows its colours. */
  load(batches: Batch[], pictures: Map<string, ImageBitmap>): void {
    const gl = this.#gl;
    for (const { vertices, indices } of this.#loaded) for (const buffer of [vertices, indices]) gl.deleteBuffer(buffer);
    this.#loaded = batches.map((batch) => ({
      batch,
      vertices: this.#buffer(gl.ARRAY_BUFFER, batch.vertices),
      indices: this.#buffer(gl.ELEMENT_ARRAY_BUFFER, batch.indices),
      picture: batch.texture && pictures.get(batch.texture.image),
    }));
    for (const [unused, texture] of this.#textures) {
      if (this.#loaded.some(({ picture }) => picture === unused)) continue;
      gl.deleteTexture(texture);
      this.#textures.delete(unused);
    }
  }

  draw({ eye, axes, lens, sun }: Camera): void {
    const gl = this.#gl;
    const uniform = (name: string): WebGLUniformLocation | null => gl.getUniformLocation(this.#program, name);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniform3fv(uniform('eye'), eye);
    gl.uniformMatrix3fv(uniform('axes'), false, axes.flat());
    gl.uniform4fv(uniform('lens'), lens);
    gl.uniform3fv(uniform('sun'), sun);
    for (const { batch, vertices, indices, picture } of this.#loaded) {
      gl.bindBuffer(gl.ARRAY_BUFFER, vertices);
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices);
      let offset = 0;
      for (const [location, size] of VERTEX_LAYOUT.entries()) {
        gl.enableVertexAttribArray(location);
        gl.vertexAttribPointer(location, size, gl.FLOAT, false, STRIDE, offset);
        offset += size * FLOAT_BYTES;
      }
      gl.uniform1f(uniform('opacity'), batch.opacity);
      gl.uniform1i(uniform('isTextured'), picture ? 1 : 0);
      if (picture) this.#bind(picture, batch.texture?.repeats ? gl.REPEAT : gl.CLAMP_TO_EDGE);
      gl.drawElements(gl.TRIANGLES, batch.indices.length, gl.UNSIGNED_INT, 0);
    }
  }

  #buffer(target: GLenum, data: ArrayBufferView): WebGLBuffer {
    const buffer = this.#gl.createBuffer();
    this.#gl.bindBuffer(target, buffer);
    this.#gl.bufferData(target, data, this.#gl.STATIC_DRAW);
    return buffer;
  }

  #bind(picture: ImageBitmap, wrap: GLenum): void {
    const gl = this.#gl;
    const texture = this.#textures.get(picture) ?? gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, wrap);
    if (this.#textures.has(picture)) return;
    this.#textures.set(picture, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8_ALPHA8, gl.RGBA, gl.UNSIGNED_BYTE, picture);
    gl.generateMipmap(gl.TEXTURE_2D);
  }
}
