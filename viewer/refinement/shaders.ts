// The paper's third pass: a tile's own shaders, with a vertex stage that makes its inputs from a pattern's corner.
import { type Context, renderer, type ShaderProgram, type ShaderSource } from '../scene/internals.ts';
import { SELECTION_GLSL } from './selection.ts';
import { TABLES_GLSL } from './tables.ts';

const INPUT = /^in (\w+) (a_\w+);$/gm;
/** The line of CesiumJS's main function by which the attributes are decoded, and not yet used. */
const DECODED = /FeatureIds featureIds;\s*featureIdStage\(/;

const PATCH_GLSL = /* glsl */ `
  ${TABLES_GLSL}
  ${SELECTION_GLSL}
  uniform int u_firstPatch;
  uniform int u_lastPatch;
  int patchIndex;
  vec3 patchWeights;
  vec3 blendedNormal;

  // False for the vertices that are left over.
  bool findOnPatch() {
    int before = u_firstPatch > 0 ? selectionOf(u_firstPatch - 1).x : 0;
    int subtriangle = before + gl_VertexID / 3;
    if (subtriangle >= selectionOf(u_lastPatch).x) return false;
    patchIndex = u_firstPatch;
    for (int last = u_lastPatch; patchIndex < last; ) {
      int middle = (patchIndex + last) / 2;
      if (selectionOf(middle).x > subtriangle) last = middle;
      else patchIndex = middle + 1;
    }
    ivec2 chosen = selectionOf(patchIndex);
    ivec2 pattern = ivec2(lookUp(u_patterns, chosen.y).xy);
    bool isReversed = patchTexel(patchIndex, 2).z > 0.0;
    int corner = isReversed ? 2 - gl_VertexID % 3 : gl_VertexID % 3;
    vec2 uv = lookUp(u_patterns, pattern.x + 3 * (subtriangle - chosen.x + pattern.y) + corner).xy;
    patchWeights = vec3(uv, 1.0 - uv.x - uv.y);
    return true;
  }

  vec4 patchBlend(int texel, vec3 w) {
    vec4 sum = vec4(0.0);
    for (int corner = 0; corner < 3; corner++) sum += w[corner] * patchTexel(patchIndex, texel + corner);
    return sum;
  }

  // From the flat triangle to the cubic one. Its middle control point moves by a quarter of the other six's sum.
  vec3 patchBulge() {
    vec3 from = patchWeights.xyx, to = patchWeights.yzz;
    float inside = 1.5 * patchWeights.x * patchWeights.y * patchWeights.z;
    vec3 bulge = vec3(0.0);
    for (int edge = 0; edge < 3; edge++) {
      vec2 pull = 3.0 * from[edge] * to[edge] * vec2(from[edge], to[edge]) + inside;
      int texel = PATCH_BENDS + 2 * edge;
      bulge += pull.x * patchTexel(patchIndex, texel).xyz + pull.y * patchTexel(patchIndex, texel + 1).xyz;
    }
    return bulge;
  }

  // Its length is its weight among a subtriangle's three.
  vec3 patchNormal() {
    vec3 w = patchWeights;
    return (patchBlend(PATCH_NORMALS, w * w) + patchBlend(PATCH_NORMALS + 3, 2.0 * w.xyx * w.yzz)).xyz;
  }
`;

const WIRE_VERTEX = /* glsl */ `
  out vec3 v_patchWeights;
  out vec3 v_subtriangleWeights;

  void main() {
    unwiredMain();
    v_patchWeights = patchWeights;
    v_subtriangleWeights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
  }
`;

/** Bold lines for the triangles that arrived, and thin ones for those that the GPU made. */
const WIRE_FRAGMENT = /* glsl */ `
  in vec3 v_patchWeights;
  in vec3 v_subtriangleWeights;

  float wire(vec3 weights, float halfWidth) {
    vec3 rate = sqrt(dFdx(weights) * dFdx(weights) + dFdy(weights) * dFdy(weights)) * czm_pixelRatio;
    vec3 pixels = weights / max(rate, 1e-6);
    return clamp(halfWidth + 0.5 - min(pixels.x, min(pixels.y, pixels.z)), 0.0, 1.0);
  }

  void main() {
    float ink = max(0.85 * wire(v_patchWeights, 0.6), 0.5 * wire(v_subtriangleWeights, 0.3));
    unwiredMain();
    out_FragColor.rgb = mix(out_FragColor.rgb, vec3(0.05, 0.13, 0.25), ink);
  }
`;

/** `inputs` names the vertex inputs in the order of the patch table. */
export function patchProgram(context: Context, own: ShaderProgram, inputs: string[], isWired: boolean): ShaderProgram {
  const text = own.vertexShaderSource.sources.join('\n');
  const assignments = [...text.matchAll(INPUT)].map(
    ([, type, name]) => `${name} = ${type}(patchBlend(PATCH_INPUTS + ${3 * inputs.indexOf(name)}, patchWeights));`,
  );
  const curved = text
    .replace(INPUT, '$1 $2;')
    .replace(DECODED, 'attributes.positionMC += patchBulge();\nattributes.normalMC = blendedNormal;\n$&');
  const main = /* glsl */ `
    void main() {
      gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
      if (!findOnPatch()) return;
      ${assignments.join('\n')}
      blendedNormal = patchNormal();
      coarseMain();
      v_normalEC *= length(blendedNormal);
    }
  `;
  const sources = [PATCH_GLSL, renderer.ShaderSource.replaceMain(curved, 'coarseMain'), main];
  const vertex = new renderer.ShaderSource({ defines: own.vertexShaderSource.defines, sources });
  return renderer.ShaderProgram.fromCache({
    context,
    vertexShaderSource: isWired ? wired(vertex, WIRE_VERTEX) : vertex,
    fragmentShaderSource: isWired ? wired(own.fragmentShaderSource, WIRE_FRAGMENT) : own.fragmentShaderSource,
  });
}

function wired({ defines, sources }: ShaderSource, main: string): ShaderSource {
  const renamed = sources.map((source) => renderer.ShaderSource.replaceMain(source, 'unwiredMain'));
  return new renderer.ShaderSource({ defines, sources: [...renamed, main] });
}
