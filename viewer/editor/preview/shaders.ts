import { SUN_AND_SKY, TOWARDS_SUN } from '../../scene/light.ts';

export const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 direction;
layout(location = 2) in vec3 colour;
layout(location = 3) in vec2 coordinates;
uniform vec3 eye;
// The camera's right, up and back, as columns.
uniform mat3 axes;
// The scales of x and y, then the near and far distances.
uniform vec4 lens;
out vec3 facing, paint, towardsEye;
out vec2 uv;

void main() {
  facing = direction;
  paint = colour;
  uv = coordinates;
  towardsEye = eye - position;
  vec3 seen = -towardsEye * axes;
  float depth = ((lens.w + lens.z) * seen.z + 2.0 * lens.w * lens.z) / (lens.z - lens.w);
  gl_Position = vec4(seen.xy * lens.xy, depth, -seen.z);
}`;

export const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 facing, paint, towardsEye;
in vec2 uv;
uniform vec3 sun;
uniform float opacity;
uniform bool isTextured;
uniform sampler2D image;
out vec4 pixel;

void main() {
  vec4 surface = isTextured ? texture(image, uv) : vec4(paint, 1.0);
  if (surface.a < 0.5) discard;
  vec3 normal = normalize(dot(facing, towardsEye) < 0.0 ? -facing : facing);
  vec3 up = vec3(0.0, 0.0, 1.0);
  float towardsSun = ${TOWARDS_SUN};
  pixel = vec4(pow(surface.rgb * (${SUN_AND_SKY}), vec3(1.0 / 2.2)), 1.0) * opacity;
}`;
