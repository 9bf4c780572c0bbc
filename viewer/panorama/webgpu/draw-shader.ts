import { SUN_AND_SKY, TOWARDS_SUN } from '../../scene/light.ts';
import { PIECES_WGSL, SHARED_WGSL } from './refine-shader.ts';

/** The light and the air are the globe's. ../webgl/shaders.ts says the same in GLSL. */
export const DRAW_WGSL = /* wgsl */ `
  ${SHARED_WGSL}
  ${PIECES_WGSL}

  @group(1) @binding(3) var image: texture_2d<f32>;
  @group(1) @binding(4) var imageSampler: sampler;

  const NEAREST = 0.01;
  const HAZE = vec3f(0.902, 0.929, 0.949);
  const INK = vec3f(0.13, 0.19, 0.24);

  struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(linear, centroid) normal: vec3f,
    @location(1) @interpolate(linear, centroid) colour: vec3f,
    @location(2) @interpolate(linear, centroid) innerNearness: f32,
    // Divided by the level distance, like the weights, which makes them linear in the picture. Then that factor.
    @location(3) @interpolate(linear) uv: vec3f,
    @location(4) @interpolate(linear) weights: vec3f,
    @location(5) @interpolate(linear) pieceWeights: vec3f,
    @location(6) @interpolate(flat) isSelected: u32,
  }

  @vertex fn placeCorner(@builtin(vertex_index) index: u32) -> Fragment {
    let corner = pieceCorner(index);
    let a = vertices[indices[3 * corner.triangle]];
    let b = vertices[indices[3 * corner.triangle + 1]];
    let c = vertices[indices[3 * corner.triangle + 2]];
    let face = normalize(cross(b.position - a.position, c.position - a.position));
    let given = mat3x3f(a.normal, b.normal, c.normal) * corner.weights;
    let uv = mat3x2f(a.u, a.v, b.u, b.v, c.u, c.v) * corner.weights;
    let up = (2.0 * corner.rise - view.top - view.bottom) / (view.top - view.bottom);
    return Fragment(
      vec4f(corner.azimuth / view.reach, up, min(NEAREST * corner.nearness, 1.0), 1.0),
      select(face, given, dot(given, given) > 0.01) * sign(dot(face, view.eye - a.position)),
      mat3x3f(a.colour, b.colour, c.colour) * corner.weights,
      corner.nearness,
      vec3f(uv, 1.0) * corner.nearness,
      corner.weights * corner.nearness,
      vec3f(vec3u(index % 3) == vec3u(0, 1, 2)),
      u32(a.feature < 0.0),
    );
  }

  // One metre long on the level.
  fn rayThrough(pixel: vec2f) -> vec3f {
    let azimuth = view.heading - view.reach + pixel.x / view.scale;
    return vec3f(sin(azimuth), cos(azimuth), view.top - pixel.y / view.scale);
  }

  fn lightOn(normal: vec3f) -> vec3f {
    let up = vec3f(0, 0, 1);
    let sun = view.sun;
    let towardsSun = ${TOWARDS_SUN};
    return ${SUN_AND_SKY};
  }

  fn atThisHour(colour: vec3f) -> vec3f {
    return colour * mix(vec3f(0.22, 0.27, 0.4), vec3f(1), smoothstep(-0.15, 0.1, view.sun.z));
  }

  // How much of the pixel a line covers, where one of three numbers is zero.
  fn line(values: vec3f, halfWidth: f32) -> f32 {
    let pixels = abs(values) / max(sqrt(dpdx(values) * dpdx(values) + dpdy(values) * dpdy(values)), vec3f(1e-12));
    return saturate(halfWidth + 0.5 - min(pixels.x, min(pixels.y, pixels.z)));
  }

  @fragment fn shade(in: Fragment) -> @location(0) vec4f {
    let ray = rayThrough(in.position.xy);
    let distance = length(ray) / max(in.innerNearness, 1e-6);
    let nearness = max(in.uv.z, 1e-6);
    let texel = textureSample(image, imageSampler, in.uv.xy / nearness);
    let light = mix(lightOn(normalize(in.normal)), vec3f(1), 0.7 * finish.isTextured);
    var colour = pow(in.colour * select(texel.rgb, vec3f(1), in.isSelected > 0) * light, vec3f(1.0 / 2.2));

    if (finish.isGround > 0.0) {
      // Faint joints every two metres give the bare ground a scale.
      let slabs = (view.eye.xy + ray.xy / nearness) / 2.0;
      colour *= 1.0 - 0.07 * line(vec3f(sin(3.14159 * slabs), 1.0), 0.6) * exp(-distance / 14.0);
      colour = mix(colour, HAZE, 0.1 * (1.0 - exp(-distance / 12.0)));
    } else if (view.wireframe > 0.0) {
      let ink = max(0.9 * line(in.weights / nearness, 0.9), 0.4 * line(in.pieceWeights, 0.35));
      colour = mix(mix(colour, vec3f(1), 0.35), INK, ink);
    }
    // A light veil within the first streets tells like walls apart.
    colour = mix(colour, HAZE, 0.2 * (1.0 - exp(-distance / 90.0)));
    colour = mix(colour, HAZE, 1.0 - exp(-pow(distance / 4000.0, 1.5)));
    return vec4f(atThisHour(colour), finish.opacity * texel.a);
  }

  @vertex fn coverPicture(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(index) == vec2u(1, 2)) * 4.0 - 1.0, 0.0, 1.0);
  }

  @fragment fn shadeSky(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let ray = normalize(rayThrough(position.xy));
    let blue = mix(HAZE, vec3f(0.45, 0.65, 0.88), pow(max(ray.z, 1e-6), 0.9));
    let fromSun = distance(ray, view.sun);
    let glow = (0.55 * exp(-4.0 * fromSun) + exp(-900.0 * fromSun * fromSun)) * smoothstep(0.0, 0.05, ray.z);
    return vec4f(atThisHour(mix(blue, vec3f(1.0, 0.99, 0.95), saturate(glow))), 1.0);
  }
`;
