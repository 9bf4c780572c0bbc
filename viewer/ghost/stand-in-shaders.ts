import { type Context, renderer, type ShaderProgram } from '../scene/internals.ts';
import { IMPORTANCE_GLSL } from './importance-map.ts';

const VERTEX_SHADER = /* glsl */ `
  in vec3 position;
  in vec3 building; // index, least size, greatest size
  uniform sampler2D u_states; // the level's colour, and in alpha whether a tile holds the building
  uniform float u_dotPixels, u_prismPixels;
  out vec3 v_positionEC;
  flat out vec3 v_colour;

  void main() {
    vec4 state = texelFetch(u_states, ivec2(building.x, 0), 0);
    v_colour = state.rgb;
    v_positionEC = (czm_modelView * vec4(position, 1.0)).xyz;
    gl_Position = czm_projection * vec4(v_positionEC, 1.0);
    // Clipped just in front of the eye, whichever frustum is being drawn.
    gl_Position.z = 0.5 * gl_Position.w - 0.15;
    #ifdef DOTS
      vec2 pixels = building.yz * czm_projection[1][1] * czm_viewport.w / (2.0 * gl_Position.w);
      bool isSmall = pixels.y < (state.a == 0.0 ? u_prismPixels : u_dotPixels);
      bool isWanted = isSmall || (pixels.x < 1.0 && pixels.y < 8.0 * u_dotPixels);
      gl_PointSize = max(u_dotPixels, 0.7 * min(pixels.y, u_prismPixels));
    #else
      bool isWanted = state.a == 0.0;
    #endif
    if (!isWanted) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  }
`;

const FRAGMENT_SHADER = /* glsl */ `
  ${IMPORTANCE_GLSL}
  in vec3 v_positionEC;
  flat in vec3 v_colour;

  void main() {
    #ifdef DOTS
      if (length(gl_PointCoord - 0.5) > 0.5) discard;
      out_FragColor = vec4(czm_linearToSrgb(v_colour), KIND_DOT);
    #else
      vec3 normal = normalize(cross(normalize(dFdx(v_positionEC)), normalize(dFdy(v_positionEC))));
      float towardsSun = dot(normal, czm_lightDirectionEC);
      float light = 0.58 + 0.14 * towardsSun + 0.52 * max(towardsSun, 0.0);
      out_FragColor = vec4(czm_linearToSrgb(v_colour * light), KIND_STAND_IN);
    #endif
    gl_FragDepth = importanceDepth(levelOfColour(v_colour), -v_positionEC.z);
  }
`;

export type Shape = 'PRISMS' | 'DOTS';

export function standInProgram(context: Context, shape: Shape): ShaderProgram {
  const sourceOf = (text: string): object => new renderer.ShaderSource({ defines: [shape], sources: [text] });
  return renderer.ShaderProgram.fromCache({
    context,
    vertexShaderSource: sourceOf(VERTEX_SHADER),
    fragmentShaderSource: sourceOf(FRAGMENT_SHADER),
    attributeLocations: { position: 0, building: 1 },
  });
}
