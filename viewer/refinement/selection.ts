// The paper's first two passes. Without geometry shaders the intermediate mesh is not written out: a running sum of the
// patterns' sizes stands for it, in which each vertex finds its patch.
import { BoundingRectangle, Cartesian3, Cartesian4 } from 'cesium';
import { type Context, type DrawCommand, type Resource, renderer, type Uniforms } from '../scene/internals.ts';
import type { View } from './room.ts';
import { TABLES_GLSL } from './tables.ts';

const WIDTH = 64;
/** Each pass of the sum adds this many runs. */
const RADIX = 16;

/** A patch's texel holds the sum up to and with it in three bytes, and its pattern in the fourth. */
export const SELECTION_GLSL = /* glsl */ `
  uniform highp sampler2D u_selection;

  ivec2 selectionOf(int index) {
    ivec4 bytes = ivec4(round(255.0 * texelFetch(u_selection, ivec2(index % ${WIDTH}, index / ${WIDTH}), 0)));
    return ivec2(bytes.r | bytes.g << 8 | bytes.b << 16, bytes.a);
  }
`;

const PASS_GLSL = /* glsl */ `
  int ownIndex() {
    return int(gl_FragCoord.x) + ${WIDTH} * int(gl_FragCoord.y);
  }

  vec4 encode(int sum, int pattern) {
    return vec4(ivec4(sum, sum >> 8, sum >> 16, pattern) & 255) / 255.0;
  }
`;

const SELECT = /* glsl */ `
  ${TABLES_GLSL}
  ${PASS_GLSL}
  uniform int u_count;
  uniform vec3 u_eye;
  uniform vec4 u_planes[4];
  uniform float u_sharpness;

  int depthOf(int index, int edge) {
    vec4 span = patchTexel(index, 3 * edge);
    vec4 cone = patchTexel(index, 3 * edge + 1);
    vec2 sizes = patchTexel(index, 3 * edge + 2).xy;
    float bow = sizes.x, reach = sizes.y;
    if (bow * u_sharpness == 0.0) return 0;
    for (int side = 0; side < 4; side++) if (dot(u_planes[side], vec4(span.xyz, 1.0)) < -reach) return 0;

    vec3 sight = span.xyz - u_eye;
    float range = length(sight);
    bool facesAway = cone.w < czm_piOverTwo && dot(cone.xyz, sight) > range * sin(cone.w) + reach;
    if (facesAway) return 0;

    int depth = 0;
    for (float limit = bow * u_sharpness; depth < MAX_DEPTH && limit > range - span.w; limit *= 0.25) depth++;
    return depth;
  }

  void main() {
    int index = min(ownIndex(), u_count - 1);
    int pattern = 0;
    for (int edge = 2; edge >= 0; edge--) pattern = pattern * (MAX_DEPTH + 1) + depthOf(index, edge);
    out_FragColor = encode(int(lookUp(u_patterns, pattern).y), pattern);
  }
`;

const SUM = /* glsl */ `
  ${SELECTION_GLSL}
  ${PASS_GLSL}
  uniform int u_run;

  void main() {
    int index = ownIndex();
    ivec2 own = selectionOf(index);
    for (int k = 1; k < ${RADIX} && k * u_run <= index; k++) own.x += selectionOf(index - k * u_run).x;
    out_FragColor = encode(own.x, own.y);
  }
`;

/** The patterns that the GPU has chosen for one tile's patches. */
export class PatternSelection implements Resource {
  readonly #context: Context;
  readonly #count: number;
  /** The first holds the result, and a pass writes to the second. */
  readonly #targets: { texture: Resource; framebuffer: Resource }[];
  readonly #select: DrawCommand;
  readonly #sum: DrawCommand;

  constructor(context: Context, count: number) {
    this.#context = context;
    this.#count = count;
    const height = Math.ceil(count / WIDTH);
    this.#targets = [0, 1].map(() => {
      const texture = new renderer.Texture({ context, width: WIDTH, height, sampler: renderer.Sampler.NEAREST });
      return { texture, framebuffer: new renderer.Framebuffer({ context, colorTextures: [texture] }) };
    });
    const renderState = renderer.RenderState.fromCache({ viewport: new BoundingRectangle(0, 0, WIDTH, height) });
    this.#select = context.createViewportQuadCommand(SELECT, { renderState });
    this.#sum = context.createViewportQuadCommand(SUM, { renderState });
  }

  get texture(): Resource {
    return this.#targets[0].texture;
  }

  update({ eye, planes, sharpness }: View, tables: Uniforms): void {
    this.#pass(this.#select, {
      ...tables,
      u_count: () => this.#count,
      u_eye: () => new Cartesian3(...eye),
      u_planes: () => planes.map(({ normal, distance }) => new Cartesian4(...normal, distance)),
      u_sharpness: () => sharpness,
    });
    for (let run = 1; run < this.#count; run *= RADIX) {
      this.#pass(this.#sum, { u_selection: () => this.texture, u_run: () => run });
    }
  }

  /** How many subtriangles were chosen. This waits for the GPU, so drawing never asks. */
  readTotal(): number {
    const last = this.#count - 1;
    const place = { x: last % WIDTH, y: Math.floor(last / WIDTH), width: 1, height: 1 };
    const [low, middle, high] = this.#context.readPixels({ ...place, framebuffer: this.#targets[0].framebuffer });
    return low | (middle << 8) | (high << 16);
  }

  destroy(): void {
    for (const { framebuffer } of this.#targets) framebuffer.destroy();
    for (const { shaderProgram } of [this.#select, this.#sum]) shaderProgram.destroy();
  }

  #pass(command: DrawCommand, uniformMap: Uniforms): void {
    Object.assign(command, { uniformMap, framebuffer: this.#targets[1].framebuffer }).execute(this.#context);
    this.#targets.reverse();
  }
}
