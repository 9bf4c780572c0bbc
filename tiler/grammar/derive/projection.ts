import { scale } from '../../geometry/vector.ts';
import type { Projection, Shape } from './shape.ts';

/** One copy of the image covers `width` by `height` metres of the shape's face, from its lower left corner on. */
export function projectionOf({ origin, axes }: Shape, width: number, height: number): Projection {
  const row = (axis: number, metres: number, start: number): Projection['u'] => {
    const [x, y, z] = scale(axes[axis], 1 / (metres || 1));
    return [x, y, z, start - (x * origin[0] + y * origin[1] + z * origin[2])];
  };
  return { u: row(0, width, 0), v: row(1, -height, 1) };
}
