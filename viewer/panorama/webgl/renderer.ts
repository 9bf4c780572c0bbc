import { type Mesh, PerMesh, type Renderer, type Scene } from '../scene.ts';
import { MAX_RISE, type View } from '../view.ts';
import { refinedCorners } from './corners.ts';
import { ATTRIBUTES, MESH_FRAGMENT, MESH_VERTEX, SKY_FRAGMENT, SKY_VERTEX } from './shaders.ts';

const FLOATS_A_CORNER = ATTRIBUTES.reduce((sum, size) => sum + size);

/** The least scale to refine for, so that most zooming needs no new pieces. */
const LEAST_SCALE = 700;

interface Resident {
  buffer: WebGLBuffer;
  texture: WebGLTexture;
  corners: number;
  /** The eye and the scale that the buffer was refined for. */
  madeFor?: string;
}

/** For browsers without WebGPU. The CPU refines the full circle after each step, and turning only slides it. */
export class WebGlRenderer implements Renderer {
  readonly budget = 400_000;
  readonly #gl: WebGL2RenderingContext;
  readonly #sky: WebGLProgram;
  readonly #meshes: WebGLProgram;
  readonly #residents: PerMesh<Resident>;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#sky = link(gl, SKY_VERTEX, SKY_FRAGMENT);
    this.#meshes = link(gl, MESH_VERTEX, MESH_FRAGMENT);
    this.#residents = new PerMesh<Resident>(
      (mesh) => ({ buffer: gl.createBuffer(), texture: uploadTexture(gl, mesh), corners: 0 }),
      ({ buffer, texture }) => {
        gl.deleteBuffer(buffer);
        gl.deleteTexture(texture);
      },
    );
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.SAMPLE_ALPHA_TO_COVERAGE);
  }

  async draw(scene: Scene, view: View): Promise<boolean> {
    const gl = this.#gl;
    const { eye, scale, heading, top, bottom } = view;
    const reach = view.width / scale / 2;
    const shared = { eye, scale, heading, reach, top, bottom, sun: scene.sun, wireframe: +scene.wireframe };
    gl.viewport(0, 0, view.width, view.height);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    for (const location of ATTRIBUTES.keys()) gl.disableVertexAttribArray(location);
    use(gl, this.#sky, shared);
    gl.drawArrays(gl.TRIANGLES, 0, 3);

    use(gl, this.#meshes, shared);
    const fine = LEAST_SCALE * 2 ** Math.max(Math.ceil(Math.log2(scale / LEAST_SCALE)), 0);
    const circle = { ...view, heading: 0, scale: fine, width: 2 * Math.PI * fine, top: MAX_RISE, bottom: -MAX_RISE };
    for (const [i, resident] of this.#residents.keepOnly(scene.meshes).entries()) {
      const mesh = scene.meshes[i];
      this.#bind(resident, mesh, circle);
      const flags = { isGround: mesh.isGround ? 1 : 0, isTextured: mesh.texture ? 1 : 0 };
      use(gl, this.#meshes, { ...flags, opacity: mesh.opacity });
      gl.drawArraysInstanced(gl.TRIANGLES, 0, resident.corners, 2);
    }
    return true;
  }

  destroy(): void {
    this.#gl.getExtension('WEBGL_lose_context')?.loseContext();
  }

  #bind(resident: Resident, mesh: Mesh, circle: View): void {
    const gl = this.#gl;
    gl.bindTexture(gl.TEXTURE_2D, resident.texture);
    gl.bindBuffer(gl.ARRAY_BUFFER, resident.buffer);
    const madeFor = [...circle.eye, circle.scale].join();
    if (resident.madeFor !== madeFor) {
      const corners = refinedCorners(mesh, circle);
      gl.bufferData(gl.ARRAY_BUFFER, corners, gl.STATIC_DRAW);
      Object.assign(resident, { madeFor, corners: corners.length / FLOATS_A_CORNER });
    }
    let offset = 0;
    for (const [location, size] of ATTRIBUTES.entries()) {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl.FLOAT, false, 4 * FLOATS_A_CORNER, 4 * offset);
      offset += size;
    }
  }
}

function link(gl: WebGL2RenderingContext, ...sources: [vertex: string, fragment: string]): WebGLProgram {
  const program = gl.createProgram();
  for (const [i, type] of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].entries()) {
    const shader = gl.createShader(type) as WebGLShader;
    gl.shaderSource(shader, sources[i]);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
  throw new Error(`The graphics driver refused a shader: ${gl.getProgramInfoLog(program)}`);
}

function use(gl: WebGL2RenderingContext, program: WebGLProgram, uniforms: Record<string, number | number[]>): void {
  gl.useProgram(program);
  for (const [name, value] of Object.entries(uniforms)) {
    const location = gl.getUniformLocation(program, name);
    if (typeof value === 'number') gl.uniform1f(location, value);
    else gl.uniform3fv(location, value);
  }
}

function uploadTexture(gl: WebGL2RenderingContext, { texture: source }: Mesh): WebGLTexture {
  const texture = gl.createTexture();
  if (!source) return texture;
  const wrap = { repeat: gl.REPEAT, 'mirror-repeat': gl.MIRRORED_REPEAT, 'clamp-to-edge': gl.CLAMP_TO_EDGE };
  gl.bindTexture(gl.TEXTURE_2D, texture);
  for (const [level, image] of source.levels.entries()) {
    gl.texImage2D(gl.TEXTURE_2D, level, gl.SRGB8_ALPHA8, gl.RGBA, gl.UNSIGNED_BYTE, image);
  }
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, wrap[source.wrap]);
  return texture;
}
