import { Cesium3DTileColorBlendMode, Cesium3DTileset, CustomShader, LightingModel } from 'cesium';
import { DAYLIGHT_GLSL } from './daylight.ts';
import { SUN_AND_SKY, TOWARDS_SUN } from './light.ts';
import { tileResource } from './tile-resource.ts';

const FRAGMENT_SHADER = /* glsl */ `
  ${DAYLIGHT_GLSL}

  void fragmentMain(FragmentInput fsInput, inout czm_modelMaterial material) {
    vec3 positionEC = fsInput.attributes.positionEC;
    #ifdef HAS_NORMALS
      vec3 normal = material.normalEC;
    #else
      vec3 normal = faceNormalEC(positionEC);
    #endif

    vec3 up = upEC();
    vec3 sun = czm_lightDirectionEC;
    float towardsSun = ${TOWARDS_SUN};
    vec3 light = ${SUN_AND_SKY};
    // A shadow takes the sun's light, and the bright sky around it.
    light = mix(light, 0.46 * vec3(1.0, 1.0, 1.02), (1.0 - inSun) * smoothstep(0.0, 0.15, towardsSun));
    #ifdef HAS_BASE_COLOR_TEXTURE
      // A photograph brings its own shade. A little of ours keeps the corners of evenly textured walls.
      light = mix(vec3(1.0), light, mix(0.8, 0.3, inSun));
    #endif

    vec3 lit = czm_linearToSrgb(material.diffuse * light + material.emissive);
    material.diffuse = czm_srgbToLinear(mix(lit, HAZE_COLOUR, haze(positionEC)));
  }
`;

/** The city's tiles, shaded alike whether or not they carry normals. */
export async function loadBuildings(url: string): Promise<Cesium3DTileset> {
  const tileset = await Cesium3DTileset.fromUrl(tileResource(url), {
    // The shader does the lighting, so reflections would be computed for nothing.
    environmentMapOptions: { enabled: false },
  }).catch((cause) => {
    throw new Error("The city's tileset could not be loaded.", { cause });
  });
  tileset.colorBlendMode = Cesium3DTileColorBlendMode.REPLACE;
  tileset.customShader = new CustomShader({ lightingModel: LightingModel.UNLIT, fragmentShaderText: FRAGMENT_SHADER });
  return tileset;
}
