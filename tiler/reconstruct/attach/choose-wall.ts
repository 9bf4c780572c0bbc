import { CityloomError } from '../../model/errors.ts';
import type { WallInfo, Walls } from '../../query/walls.ts';

const POINTS = ['n', 'ne', 'e', 'se', 's', 'sw', 'w', 'nw'];
/** Degrees by which a wall may miss the direction that is asked for. */
const MAX_TURN = 45;
/** Metres from a wall at which a point, such as the photographer's, still names it. */
const MAX_DISTANCE = 30;
/** A wall is the obvious one if it is this many times as wide as any other that could be meant. */
const DOMINANCE = 2;

/** Several walls could be meant, or none. */
export class WallChoiceError extends CityloomError {
  override name = 'WallChoiceError';
  /** All the building's walls, in the order of their numbers. */
  readonly walls: WallInfo[];

  constructor(message: string, walls: WallInfo[]) {
    super(message);
    this.walls = walls;
  }
}

export function compassPointOf(bearing: number): string {
  return POINTS[Math.round(bearing / 45) % 8].toUpperCase();
}

/** The wall that a text names: `north-east`, `NE`, `45deg`, its number from 1, or `lon,lat`. With none, the obvious one. */
export function chooseWall(walls: Walls, text: string | undefined, among = walls.all, dominance = DOMINANCE): WallInfo {
  const refuse = (message: string): never => {
    throw new WallChoiceError(message, walls.all);
  };
  const obvious = (candidates: WallInfo[]): WallInfo => {
    const free = candidates.filter(({ isParty, attached }) => !isParty || attached);
    const [widest, ...others] = (free.length ? free : candidates).toSorted((a, b) => b.width - a.width);
    const rivals = others.filter(({ width }) => width * dominance > widest.width);
    if (!rivals.length) return widest;
    const numbers = [widest, ...rivals].map((wall) => walls.all.indexOf(wall) + 1).sort((a, b) => a - b);
    return refuse(
      `Walls ${numbers.join(', ')} could all be meant; choose one with --wall ${numbers[0]}, for instance.`,
    );
  };
  if (text === undefined) return obvious(among);

  const given = text.trim().toLowerCase();
  if (/^\d+$/.test(given)) {
    const cure = `choose from 1 to ${walls.all.length}, or write a bearing as ${given}deg`;
    return walls.all[Number(given) - 1] ?? refuse(`There is no wall ${given}; ${cure}.`);
  }
  if (/^-?[\d.]+\s*,\s*-?[\d.]+$/.test(given)) {
    const wall = walls.near(given.split(',').map(Number), MAX_DISTANCE);
    return wall ?? refuse(`No wall lies within ${MAX_DISTANCE} m of ${given}; give the longitude first.`);
  }
  const bearing =
    bearingOf(given) ?? refuse(`${JSON.stringify(text)} names no wall; write south, SW, 200deg, a number or lon,lat.`);
  const turnOf = (wall: WallInfo): number => Math.abs(((wall.bearing - bearing + 540) % 360) - 180);
  const facing = among.filter((wall) => turnOf(wall) <= MAX_TURN);
  if (!facing.length) refuse(`No such wall faces ${text}; choose one by its number.`);
  // A wall that points straight there beats one that only leans that way.
  const least = Math.min(...facing.map(turnOf));
  return obvious(facing.filter((wall) => turnOf(wall) <= least + MAX_TURN / 2));
}

function bearingOf(text: string): number | undefined {
  const degrees = /^(\d+(?:\.\d+)?)\s*(?:deg|°)$/.exec(text);
  if (degrees) return Number(degrees[1]) % 360;
  const point = POINTS.indexOf(text.replace(/(n)orth|(s)outh|(e)ast|(w)est|[\s_-]/g, '$1$2$3$4'));
  return point < 0 ? undefined : 45 * point;
}
