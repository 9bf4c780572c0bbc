import { Color, Material, type Scene } from 'cesium';
import type { GroundSurface } from '../../tiler/geo/ground-surface.ts';
import { DAYLIGHT_GLSL } from './daylight.ts';
import { GroundTerrain } from './terrain.ts';

const GROUND_COLOUR = '#848c7c';

// Relief and haze are a translucent coat, so they lie as well on a basemap as on the plain colour.
// CesiumJS silently drops a globe material whose text, comments included, says "slope" or "normalEC".
const COAT = /* glsl */ `
  ${DAYLIGHT_GLSL}

  czm_material czm_getMaterial(czm_materialInput materialInput) {
    vec3 positionEC = -materialInput.positionToEyeEC;
    vec3 normal = faceNormalEC(positionEC);
    bool isSkirt = dot(normal, upEC()) < 0.05;
    // Any incline is a little darker, so that one across the light shows too.
    float relief = isSkirt ? 0.0 : dot(normal - upEC(), czm_lightDirectionEC) - 0.8 * length(normal - upEC());
    vec3 tint = relief > 0.0 ? vec3(0.9, 0.89, 0.78) : vec3(0.08, 0.12, 0.12);
    float tinted = min(0.7 * abs(relief), 0.35) * hilliness;
    float shadow = 0.42 * (1.0 - inSun);
    tint = mix(tint, vec3(0.05, 0.07, 0.12), shadow / max(shadow + tinted, czm_epsilon5));
    tinted += shadow * (1.0 - tinted);
    float hazy = haze(positionEC);

    czm_material material = czm_getDefaultMaterial(materialInput);
    material.alpha = max(1.0 - (1.0 - tinted) * (1.0 - hazy), czm_epsilon5);
    material.diffuse = mix(tint, HAZE_COLOUR, hazy / material.alpha);
    return material;
  }
`;

export function addGround({ globe }: Scene, ground: GroundSurface): void {
  globe.terrainProvider = new GroundTerrain(ground);
  globe.baseColor = Color.fromCssColorString(GROUND_COLOUR);
  globe.material = new Material({ fabric: { uniforms: { hilliness: ground.isLevel ? 0 : 1 }, source: COAT } });
  // Skirts show as dashed lines under multisampling, while a crack shows the page, which has the ground's colour.
  globe.showSkirts = false;
  globe.showGroundAtmosphere = false;
  globe.depthTestAgainstTerrain = true;
}
