import * as Cesium from 'cesium';

interface Source {
  defines: string[];
  sources: string[];
}

/** CesiumJS exports these, but keeps them out of its typings. */
const { ShaderSource, ShadowMapShader } = Cesium as unknown as {
  ShaderSource: (new (source: Source) => Source) & { replaceMain(text: string, name: string): string };
  ShadowMapShader: { createShadowReceiveFragmentShader(source: Source): Source };
};

const RECEIVER = /* glsl */ `
  uniform sampler2D shadowMap_texture;
  uniform vec4 shadowMap_texelSizeDepthBiasAndNormalShadingSmooth;

  // The share of a box, two texels wide, that the sun reaches.
  float litShare(vec3 place, vec2 texel) {
    vec2 inTexel = fract(place.xy / texel);
    vec2 middle = place.xy + (0.5 - inTexel) * texel;
    vec3 across = vec3(1.0 - inTexel.x, 1.0, inTexel.x);
    vec3 along = vec3(1.0 - inTexel.y, 1.0, inTexel.y);
    float sum = 0.0;
    for (int x = 0; x < 3; x++) {
      for (int y = 0; y < 3; y++) {
        vec2 tap = middle + vec2(x - 1, y - 1) * texel;
        sum += across[x] * along[y] * step(place.z, texture(shadowMap_texture, tap).r);
      }
    }
    return sum / 4.0;
  }

  void main() {
    vec3 normal = faceNormalEC(v_positionEC);
    float depth = max(-v_positionEC.z, 1.001 * shadowMap_cascadeSplits[0].x);
    float range = shadowMap_cascadeSplits[1].w;
    if (depth < range) {
      mat4 toMap = czm_cascadeMatrix(czm_cascadeWeights(depth));
      vec2 texel = shadowMap_texelSizeDepthBiasAndNormalShadingSmooth.xy;
      mat3 axes = transpose(mat3(toMap));
      // Far enough off the surface that no texel of the box lies on it, however large they are here.
      vec2 slopes = abs(vec2(dot(normal, axes[0]), dot(normal, axes[1]))) / vec2(dot(axes[0], axes[0]), dot(axes[1], axes[1]));
      float lift = 0.03 + 1.5 * dot(slopes, texel);
      vec3 place = (toMap * vec4(v_positionEC + lift * normal, 1.0)).xyz;
      inSun = max(litShare(place, texel), smoothstep(0.8 * range, range, depth));
    }
    shadedMain();
  }
`;

/**
 * CesiumJS darkens a finished colour, shaded walls and haze too, with a fixed bias that stripes every roof. This sets
 * the daylight's `inSun` before a shader runs instead, so that a shadow takes away just the sun's own light.
 */
export function receiveShadowsAsLight(): void {
  ShadowMapShader.createShadowReceiveFragmentShader = ({ defines, sources }) => {
    if (!sources.some((text) => text.includes('inSun'))) return new ShaderSource({ defines, sources });
    const renamed = sources.map((text) => ShaderSource.replaceMain(text, 'shadedMain'));
    return new ShaderSource({ defines, sources: [...renamed, RECEIVER] });
  };
}
