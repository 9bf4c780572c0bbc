import { cross, dot, normalize, pointAt, scale, subtract, type Vector3 } from '../../../tiler/geometry/vector.ts';
import { refine } from '../refine.ts';
import { type Mesh, VERTEX } from '../scene.ts';
import type { View } from '../view.ts';

/** Refines a mesh, and lists each corner of each piece with the attributes that the vertex shader takes. */
export function refinedCorners(mesh: Mesh, view: View): Float32Array {
  const { vertices, indices } = mesh;
  const corners: number[] = [];
  let last = -1;
  let [a, b, c, side] = [0, 0, 0, 1];
  let face: Vector3 = [0, 0, 1];
  refine(mesh, view, (triangle, [azimuth, rise, nearness, u, v]) => {
    if (triangle !== last) {
      last = triangle;
      [a, b, c] = pointAt(indices, triangle).map((index) => index * VERTEX.width);
      const [first, second, third] = [a, b, c].map((at) => pointAt(vertices, at / 3));
      face = normalize(cross(subtract(second, first), subtract(third, first)));
      side = Math.sign(dot(face, subtract(view.eye, first)));
    }
    const mix = (at: number): number => u * vertices[a + at] + v * vertices[b + at] + (1 - u - v) * vertices[c + at];
    const given: Vector3 = [mix(VERTEX.normal), mix(VERTEX.normal + 1), mix(VERTEX.normal + 2)];
    const [east, north, up] = scale(dot(given, given) > 0.01 ? given : face, side);
    corners.push(azimuth, rise, nearness, u, v, east, north, up);
    corners.push(mix(VERTEX.colour), mix(VERTEX.colour + 1), mix(VERTEX.colour + 2));
    corners.push(mix(VERTEX.u), mix(VERTEX.v), vertices[a + VERTEX.feature]);
  });
  return new Float32Array(corners);
}
