import { BoundingRectangle, Color } from 'cesium';
import { type Context, type PassState, renderer, type Uniforms } from '../scene/internals.ts';
import { LEVELS } from '../state/selection.ts';
import { LEVEL_COLOURS } from '../tools/highlight.ts';

const colourOf = (bytes: number[]): string => `vec3(${bytes.join(', ')}) / 255.0`;

/**
 * The map's format. Its colour is the selected building as it would look if nothing hid it, with its kind in alpha.
 * Its depth has a band for each level, so the depth test keeps the most important building, and of those the nearest.
 */
export const IMPORTANCE_GLSL = /* glsl */ `
  const float KIND_TILE = 1.0, KIND_STAND_IN = 0.6, KIND_DOT = 0.2;
  const float LEVEL_COUNT = ${LEVELS.length}.0;
  const float DISTANCE_BITS = 27.0;

  // Zero for any other colour than a level's.
  float levelOfColour(vec3 colour) {
    ${LEVELS.map((level) => `if (distance(colour, ${colourOf(LEVEL_COLOURS[level])}) < 0.01) return ${level}.0;`).join('\n')}
    return 0.0;
  }

  float importanceDepth(float level, float metres) {
    return (LEVEL_COUNT - level + min(log2(1.0 + metres) / DISTANCE_BITS, 0.999)) / LEVEL_COUNT;
  }

  // Zero where the map is empty.
  float levelOfDepth(float depth) {
    return LEVEL_COUNT - floor(depth * LEVEL_COUNT);
  }

  float metresOfDepth(float depth) {
    return exp2(fract(depth * LEVEL_COUNT) * DISTANCE_BITS) - 1.0;
  }
`;

/** A picture of the selected buildings alone, as large as the canvas. */
export class ImportanceMap {
  readonly #target = new renderer.FramebufferManager({ depth: true, supportsDepthTexture: true });
  readonly #clear = new renderer.ClearCommand({ color: Color.TRANSPARENT, depth: 1 });

  readonly uniforms: Uniforms = {
    u_mapColour: () => this.#target.getColorTexture(0),
    u_mapDepth: () => this.#target.getDepthTexture(),
  };

  /** Empties the map, and returns what draws into it. */
  begin(context: Context): PassState {
    const { drawingBufferWidth: width, drawingBufferHeight: height } = context;
    this.#target.update(context, width, height);
    const passState = new renderer.PassState(context);
    passState.framebuffer = this.#target.framebuffer;
    passState.viewport = new BoundingRectangle(0, 0, width, height);
    this.#clear.execute(context, passState);
    return passState;
  }

  /** Frees its memory until it is next begun. */
  release(): void {
    this.#target.destroy();
  }
}
