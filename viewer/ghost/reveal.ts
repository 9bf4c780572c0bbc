import { BlendingState } from 'cesium';
import { type Command, type Context, renderer, type Uniforms } from '../scene/internals.ts';
import { IMPORTANCE_GLSL } from './importance-map.ts';

const FRAGMENT_SHADER = /* glsl */ `
  ${IMPORTANCE_GLSL}
  uniform sampler2D u_mapColour;
  uniform highp sampler2D u_mapDepth;
  uniform float u_strength;
  uniform bool u_isLogDepth;
  uniform vec2 u_reach; // The distances that this frustum answers for.

  const float THICKEST_VEIL = 0.5;
  const float FROST = 0.35; // The veil's share of white, without which a dark occluder would muddy the colours.
  const float FEATHER_PIXELS = 5.0;
  const int FEATHER_TAPS = 12;
  const float NOTHING = 1e12;

  ivec2 pixelAt(vec2 offset) {
    return ivec2(clamp(gl_FragCoord.xy + offset, vec2(0.5), czm_viewport.zw - 0.5));
  }

  float mapDepthAt(vec2 offset) {
    return texelFetch(u_mapDepth, pixelAt(offset), 0).r;
  }

  // By now, this texture holds the ground and the tiles of the frustum.
  float sceneMetresAt(vec2 offset) {
    float depth = czm_unpackDepth(texelFetch(czm_globeDepthTexture, pixelAt(offset), 0));
    float near = czm_currentFrustum.x, far = czm_currentFrustum.y;
    if (depth == 0.0 || depth >= 1.0) return NOTHING;
    if (u_isLogDepth) return exp2(depth * czm_log2FarDepthFromNearPlusOne) - 1.0 + near;
    return near * far / (near + (1.0 - depth) * (far - near));
  }

  // A multisampled pixel may hold the depth of the face next door, which must not count as an occluder.
  float nearestAround(float depth) {
    float nearest = depth;
    for (int i = 0; i < 4; i++) {
      float other = mapDepthAt(vec2(i & 1, i >> 1) * 2.0 - 1.0);
      if (levelOfDepth(other) == levelOfDepth(depth)) nearest = min(nearest, other);
    }
    return metresOfDepth(nearest);
  }

  // From 0 at the rim of the silhouette to 1 well inside it, by samples on a sunflower's spiral.
  float inwardness(float level) {
    float inside = 0.0;
    for (int i = 0; i < FEATHER_TAPS; i++) {
      float radius = FEATHER_PIXELS * czm_pixelRatio * sqrt((float(i) + 0.5) / float(FEATHER_TAPS));
      float angle = 2.39996 * float(i);
      if (levelOfDepth(mapDepthAt(radius * vec2(cos(angle), sin(angle)))) >= level) inside++;
    }
    return smoothstep(0.4, 1.0, inside / float(FEATHER_TAPS));
  }

  // Across a plane, the inverse of the distance is linear on screen. So it bends only at creases and outlines.
  float occluderEdge(float metres, float pixelAngle) {
    float across = metres / sceneMetresAt(vec2(-1, 0)) + metres / sceneMetresAt(vec2(1, 0)) - 2.0;
    float upright = metres / sceneMetresAt(vec2(0, -1)) + metres / sceneMetresAt(vec2(0, 1)) - 2.0;
    return smoothstep(0.3, 1.5, length(vec2(across, upright)) / pixelAngle);
  }

  vec4 reveal(vec4 selected) {
    bool isTile = selected.a > KIND_TILE - 0.1, isDot = selected.a < KIND_DOT + 0.1;
    float depth = mapDepthAt(vec2(0));
    float metres = metresOfDepth(depth), sceneMetres = sceneMetresAt(vec2(0));
    float pixelAngle = 2.0 / (czm_projection[1][1] * czm_viewport.w);
    // A stand-in lies inside the block that it was merged into, which is no more exact than a few pixels.
    float slack = 0.15 + metres * pixelAngle * (isTile ? 1.0 : 6.0);
    // Unhidden, a tile's building is in the picture already, while a stand-in is not.
    vec4 unhidden = isTile || metres < u_reach.x || metres > u_reach.y ? vec4(0) : vec4(selected.rgb, 1);
    if (metres < sceneMetres + slack) return unhidden;

    float hidden = smoothstep(slack, 2.0 * slack, nearestAround(depth) - sceneMetres);
    float veil = THICKEST_VEIL * (1.0 - u_strength);
    vec4 ghost = vec4(selected.rgb, 1) * (1.0 - veil) + FROST * veil;
    if (!isDot) {
      // Stand-ins are mostly a few pixels wide, and so all rim.
      ghost *= mix(isTile ? 0.5 : 0.85, 1.0, inwardness(levelOfDepth(depth)));
      ghost = mix(ghost, vec4(1), 0.9 * veil * occluderEdge(sceneMetres, pixelAngle));
    }
    return mix(isTile ? vec4(0) : vec4(selected.rgb, 1), ghost, hidden);
  }

  void main() {
    vec4 selected = texelFetch(u_mapColour, ivec2(gl_FragCoord.xy), 0);
    if (selected.a == 0.0) discard;
    else out_FragColor = reveal(selected);
  }
`;

/** Thins out whatever is nearer than the importance map says, and leaves every other pixel as it is. */
export function revealCommand(context: Context, uniformMap: Uniforms): Command {
  const blending = BlendingState.PRE_MULTIPLIED_ALPHA_BLEND;
  const renderState = renderer.RenderState.fromCache({ blending, depthMask: false });
  return context.createViewportQuadCommand(FRAGMENT_SHADER, { renderState, uniformMap });
}
