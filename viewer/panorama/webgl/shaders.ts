import { SUN_AND_SKY, TOWARDS_SUN } from '../../scene/light.ts';

// The picture of ../webgpu/draw-shader.ts, from pieces that were refined for a heading of north.

const SHARED = /* glsl */ `#version 300 es
  precision highp float;
  uniform vec3 eye, sun;
  uniform float scale, wireframe, heading, reach, top, bottom;
  uniform float isGround, isTextured, opacity;
  const float TURN = 6.28318531;
`;

const LIGHT = /* glsl */ `
  const vec3 HAZE = vec3(0.902, 0.929, 0.949);
  out vec4 pixel;

  vec3 rayThroughPixel() {
    float azimuth = heading - reach + gl_FragCoord.x / scale;
    return vec3(sin(azimuth), cos(azimuth), bottom + gl_FragCoord.y / scale);
  }

  vec3 atThisHour(vec3 colour) {
    return colour * mix(vec3(0.22, 0.27, 0.4), vec3(1), smoothstep(-0.15, 0.1, sun.z));
  }
`;

/** The number of floats in each attribute. */
export const ATTRIBUTES = [3, 2, 3, 3, 2, 1];

export const MESH_VERTEX = /* glsl */ `${SHARED}
  layout(location = 0) in vec3 onCylinder;
  layout(location = 1) in vec2 cornerWeights;
  layout(location = 2) in vec3 cornerNormal;
  layout(location = 3) in vec3 cornerColour;
  layout(location = 4) in vec2 cornerUv;
  layout(location = 5) in float feature;
  centroid out vec3 normal, albedo;
  centroid out float innerNearness;
  out vec3 uv, weights, pieceWeights;
  flat out int isSelected;

  void main() {
    // Two copies of the circle, side by side, fill the window at any heading.
    float azimuth = onCylinder.x - heading + TURN * float(gl_InstanceID);
    float up = (2.0 * onCylinder.y - top - bottom) / (top - bottom);
    gl_Position = vec4(azimuth / reach, up, 0.999 - min(0.2 * onCylinder.z, 1.9), 1.0);
    normal = cornerNormal;
    albedo = cornerColour;
    innerNearness = onCylinder.z;
    uv = vec3(cornerUv, 1.0) * onCylinder.z;
    weights = vec3(cornerWeights, 1.0 - cornerWeights.x - cornerWeights.y) * onCylinder.z;
    pieceWeights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
    isSelected = int(feature < 0.0);
  }
`;

export const MESH_FRAGMENT = /* glsl */ `${SHARED}${LIGHT}
  uniform sampler2D image;
  centroid in vec3 normal, albedo;
  centroid in float innerNearness;
  in vec3 uv, weights, pieceWeights;
  flat in int isSelected;

  vec3 lightOn(vec3 normal) {
    vec3 up = vec3(0, 0, 1);
    float towardsSun = ${TOWARDS_SUN};
    return ${SUN_AND_SKY};
  }

  float line(vec3 values, float halfWidth) {
    vec3 pixels = abs(values) / max(sqrt(dFdx(values) * dFdx(values) + dFdy(values) * dFdy(values)), 1e-12);
    return clamp(halfWidth + 0.5 - min(pixels.x, min(pixels.y, pixels.z)), 0.0, 1.0);
  }

  void main() {
    vec3 ray = rayThroughPixel();
    float range = length(ray) / max(innerNearness, 1e-6);
    float nearness = max(uv.z, 1e-6);
    vec4 texel = isTextured > 0.0 ? texture(image, uv.xy / nearness) : vec4(1);
    vec3 light = mix(lightOn(normalize(normal)), vec3(1), 0.7 * isTextured);
    vec3 colour = pow(albedo * (isSelected > 0 ? vec3(1) : texel.rgb) * light, vec3(1.0 / 2.2));

    if (isGround > 0.0) {
      vec2 slabs = (eye.xy + ray.xy / nearness) / 2.0;
      colour *= 1.0 - 0.07 * line(vec3(sin(3.14159 * slabs), 1.0), 0.6) * exp(-range / 14.0);
      colour = mix(colour, HAZE, 0.1 * (1.0 - exp(-range / 12.0)));
    } else if (wireframe > 0.0) {
      float ink = max(0.9 * line(weights / nearness, 0.9), 0.4 * line(pieceWeights, 0.35));
      colour = mix(mix(colour, vec3(1), 0.35), vec3(0.13, 0.19, 0.24), ink);
    }
    colour = mix(colour, HAZE, 0.2 * (1.0 - exp(-range / 90.0)));
    colour = mix(colour, HAZE, 1.0 - exp(-pow(range / 4000.0, 1.5)));
    pixel = vec4(atThisHour(colour), opacity * texel.a);
  }
`;

export const SKY_VERTEX = /* glsl */ `${SHARED}
  void main() {
    gl_Position = vec4(vec2(equal(ivec2(gl_VertexID), ivec2(1, 2))) * 4.0 - 1.0, 0.9999, 1.0);
  }
`;

export const SKY_FRAGMENT = /* glsl */ `${SHARED}${LIGHT}
  void main() {
    vec3 ray = normalize(rayThroughPixel());
    vec3 blue = mix(HAZE, vec3(0.45, 0.65, 0.88), pow(max(ray.z, 1e-6), 0.9));
    float fromSun = distance(ray, sun);
    float glow = (0.55 * exp(-4.0 * fromSun) + exp(-900.0 * fromSun * fromSun)) * smoothstep(0.0, 0.05, ray.z);
    pixel = vec4(atThisHour(mix(blue, vec3(1.0, 0.99, 0.95), min(glow, 1.0))), 1.0);
  }
`;
