// Expressions that are both GLSL and WGSL, so that the map and the panoramas light a surface alike.
// They read the unit vectors `normal`, `up` and `sun`.

/** How squarely a surface faces the sun, and nothing once that has set. */
export const TOWARDS_SUN = 'smoothstep(-0.02, 0.03, dot(up, sun)) * dot(normal, sun)';

/** The sky is brighter overhead and towards the sun, and a side light tells the shaded walls apart. */
const SKY = '0.58 + 0.04 * dot(normal, up) + 0.08 * towardsSun - 0.07 * dot(normal, cross(up, sun))';

/** Also reads `towardsSun`. Shade is warm, as it is lit by the sunny walls and streets around it. */
export const SUN_AND_SKY = `(${SKY}) * vec3(1.03, 1.0, 0.95) + 0.58 * max(towardsSun, 0.0) * vec3(1.05, 1.0, 0.9)`;
