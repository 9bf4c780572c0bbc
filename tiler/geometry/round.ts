import type { Ring } from '../model/building.ts';
import type { Mesh } from './mesh.ts';

const DEGREE = Math.PI / 180;
/** The sharpest corner that is shaded as round, so that an octagon keeps its edges. */
export const SHARPEST_ROUND_TURN = 38 * DEGREE;
const GENTLEST_TURN = 0.5 * DEGREE;
/** Whoever draws a curve spaces its corners about evenly. */
const MAX_LENGTH_RATIO = 2.5;
/** Short of a whole ring, a curve has many short sides and turns far. A street front that bends does not. */
const ARC = { sides: 4, turn: 60 * DEGREE, longestSide: 6 };

/** A ring's edge; `angle` is that of its outward normal. */
interface Side {
  x: number;
  y: number;
  length: number;
  angle: number;
}

/** At one end of a side: the angle of its own normal, and by how much the curve's differs. */
interface Rounding {
  angle: number;
  by: number;
}

/**
 * Gives the normals of a curve to what rises from the round stretches of some oriented rings: the walls of a tower
 * or an apse, and the slopes of a cone. Positions stay, and a client that refines makes the curve from the normals.
 */
export function roundOff(meshes: Mesh[], rings: Ring[], what: 'slopes' | 'walls'): void {
  const roundings = new Map<string, Rounding[]>();
  for (const ring of rings) if (ring.length > 2 * ARC.sides) addRoundings(sidesOf(ring), roundings);
  if (!roundings.size) return;
  for (const { positions, normals } of meshes) {
    for (let i = 0; i < positions.length; i += 3) {
      const level = Math.hypot(normals[i], normals[i + 1]);
      const isWall = Math.abs(normals[i + 2]) < 1e-6;
      if (level < 1e-3 || isWall !== (what === 'walls')) continue;
      const own = Math.atan2(normals[i + 1], normals[i]);
      const rounding = roundings
        .get(keyOf(positions[i], positions[i + 1]))
        ?.find(({ angle }) => Math.abs(turnFrom(angle, own)) < 1e-3);
      if (!rounding) continue;
      // A side's middle lies nearer to the axis than its corners, so the curve is less steep than the flat face.
      const [out, up] = [level * Math.cos(rounding.by), normals[i + 2]];
      const size = Math.hypot(out, up);
      normals[i] = (out / size) * Math.cos(own + rounding.by);
      normals[i + 1] = (out / size) * Math.sin(own + rounding.by);
      normals[i + 2] = up / size;
    }
  }
}

function sidesOf(ring: Ring): Side[] {
  return Array.from({ length: ring.length / 2 }, (_, i) => {
    const [x, y] = [ring[2 * i], ring[2 * i + 1]];
    const [dx, dy] = [ring[(2 * i + 2) % ring.length] - x, ring[(2 * i + 3) % ring.length] - y];
    return { x, y, length: Math.hypot(dx, dy), angle: Math.atan2(-dx, dy) };
  });
}

function addRoundings(sides: Side[], roundings: Map<string, Rounding[]>): void {
  const at = (i: number): Side => sides[(i + sides.length) % sides.length];
  const turnBefore = (i: number): number => turnFrom(at(i - 1).angle, at(i).angle);
  const isGentle = (i: number, sign: number): boolean => {
    const [turn, ratio] = [sign * turnBefore(i), at(i).length / at(i - 1).length];
    return turn > GENTLEST_TURN && turn < SHARPEST_ROUND_TURN && Math.max(ratio, 1 / ratio) < MAX_LENGTH_RATIO;
  };
  // On a circle, two sides share the turn between them by their lengths.
  const share = (side: number, corner: number): number =>
    (turnBefore(corner) * at(side).length) / (at(corner - 1).length + at(corner).length);
  const round = (i: number, before: number, after: number): void => {
    for (const [{ x, y }, by] of [
      [at(i), -before],
      [at(i + 1), after],
    ] as const) {
      roundings.set(keyOf(x, y), [...(roundings.get(keyOf(x, y)) ?? []), { angle: at(i).angle, by }]);
    }
  };
  for (const sign of [1, -1]) {
    if (sides.every((_, i) => isGentle(i, sign))) {
      for (const i of sides.keys()) round(i, share(i, i), share(i, i + 1));
      return;
    }
    const goesOn = (i: number): boolean =>
      isGentle(i, sign) && Math.max(at(i - 1).length, at(i).length) <= ARC.longestSide;
    for (const first of sides.keys()) {
      if (goesOn(first)) continue;
      let [last, turn] = [first, 0];
      while (goesOn(last + 1)) turn += sign * turnBefore(++last);
      if (last - first + 1 < ARC.sides || turn < ARC.turn) continue;
      for (let i = first; i <= last; i++) round(i, share(i, i > first ? i : i + 1), share(i, i < last ? i + 1 : i));
    }
  }
}

function turnFrom(from: number, to: number): number {
  return to - from - 2 * Math.PI * Math.round((to - from) / (2 * Math.PI));
}

function keyOf(x: number, y: number): string {
  return `${Math.round(x * 1000)} ${Math.round(y * 1000)}`;
}
