import { INPUT_LIMITS } from '../limits.ts';
import { depthMapOf } from './depth-map.ts';
import { evidenceOf, holesOf } from './evidence.ts';
import type { WallCloud } from './wall-frame.ts';

/** A plane with so many windows is a facade, and with this share of the points at its foot it is the right way up. */
const ENOUGH = { windows: 6, pavement: 0.01 };

/**
 * Chooses between the walls found with z and with y as up. A cloud whose y is up mostly has a plane along z as well:
 * the pavement, which has no windows, or the wall on its side, which has no pavement at its foot.
 */
export function likelierWall(
  alongZ: WallCloud | undefined,
  findAlongY: () => WallCloud | undefined,
): WallCloud | undefined {
  if (!alongZ) return findAlongY();
  const [windows, pavement] = [windowsIn(alongZ), pavementOf(alongZ)];
  if (windows >= ENOUGH.windows && pavement >= ENOUGH.pavement) return alongZ;
  const alongY = findAlongY();
  if (!alongY) return alongZ;
  const standsBetter = pavementOf(alongY) > Math.max(5 * pavement, ENOUGH.pavement);
  return windowsIn(alongY) > (standsBetter ? windows / 2 : 2 * windows) + 1 ? alongY : alongZ;
}

export function couldBeMetres({ width, height }: WallCloud): boolean {
  return Math.min(width, height) >= INPUT_LIMITS.leastMetres && Math.max(width, height) <= INPUT_LIMITS.mostMetres;
}

function windowsIn(wall: WallCloud): number {
  if (!couldBeMetres(wall)) return 0;
  const map = depthMapOf(wall);
  return holesOf(evidenceOf(map), map.cellsPerMetre).filter(({ isWindow }) => isWindow).length;
}

function pavementOf({ points }: WallCloud): number {
  return points.filter(([, y, z]) => Math.abs(y) < 0.3 && z > 0.6).length / points.length;
}
