import { readStylist } from '../detail/stylist.ts';
import { latitudeAt, longitudeAt, toLocal } from '../geo/local-frame.ts';
import type { AttachedFacade } from '../grammar/derive/facade-tree.ts';
import { type Front, frontAt, heightFor, pointOf } from '../grammar/derive/fronts.ts';
import { coveredShare } from '../grammar/derive/wall.ts';
import { Neighbourhood } from '../lod/covers.ts';
import { blankOf, frontsIn, takesStyle, wallLinesOf } from '../lod/dress.ts';
import { type Plan, planOf } from '../lod/plan.ts';
import type { Building } from '../model/building.ts';
import { CityloomError } from '../model/errors.ts';
import { type CitySource, readManifest } from '../model/source.ts';
import { tryPlan } from './model/figure.ts';
import { touching } from './model/gather.ts';

/** A wall that can take a facade. */
export interface WallInfo {
  /** A point just in front of it. */
  at: [lon: number, lat: number];
  width: number;
  /** As far as its facade reaches; without one, up to its eaves. */
  height: number;
  /** The two heights that a facade can reach. They differ on a gable. */
  eaves: number;
  apex: number;
  /** The compass direction that it faces, in degrees. */
  bearing: number;
  /** Whether a neighbour, or another part of the building, stands against most of it. */
  isParty: boolean;
  attached?: AttachedFacade;
}

export interface Walls {
  /** Clockwise from the north. */
  all: WallInfo[];
  /** The nearest wall, if it lies within so many metres. */
  near(at: number[], metres?: number): WallInfo | undefined;
}

/** A building has no wall that can take a facade. */
export class NoWallsError extends CityloomError {
  override name = 'NoWallsError';
}

/** The walls of a building as the city's style builds them. Throws a `NoWallsError` if there is none. */
export async function wallsOf(source: CitySource, building: Building): Promise<Walls> {
  const refusal = (reason: string): Error =>
    new NoWallsError(`Building ${JSON.stringify(building.id)} cannot take a facade, as ${reason}.`);
  if (!takesStyle(building)) {
    throw refusal('it is a model or no building, or has textures or windows of its own; replace it with plain walls');
  }
  const plan = planOf(building, new Map());
  const { style } = await readStylist(source, await readManifest(source));
  const neighbours = (await touching(source, [{ id: building.id, bounds: plan.bounds }])).flatMap(
    (sketch) => tryPlan(sketch) ?? [],
  );
  const blank = blankOf(plan);
  const fronts = frontsIn(blank, style, new Neighbourhood([plan, ...neighbours]).coversOf(plan, wallLinesOf(blank)));
  if (!fronts.length) throw refusal('it has no flat, upright wall on which its style calls "facade"; choose another');

  const find = (at: number[], metres?: number): Front | undefined =>
    frontAt(fronts, ...(toLocal(plan.frame, at, 2) as [number, number]), metres);
  const attached = new Map(building.facades?.map((facade) => [find(facade.at), facade]));
  const walls = new Map<Front | undefined, WallInfo>(
    fronts.map((front) => [front, describe(front, plan, attached.get(front))]),
  );
  return {
    all: [...walls.values()].sort((a, b) => a.bearing - b.bearing || b.width - a.width),
    near: (at, metres) => walls.get(find(at, metres)),
  };
}

function describe(front: Front, { frame }: Plan, attached?: AttachedFacade): WallInfo {
  const { faces, along, origin, width, eaves, apex } = front;
  const [x, y] = pointOf(front);
  const covered = faces.reduce((sum, face) => sum + face.size[0] * coveredShare(face, origin[2] + eaves / 2), 0);
  const rounded = (value: number, decimals: number): number => +value.toFixed(decimals);
  return {
    at: [rounded(longitudeAt(frame, x), 8), rounded(latitudeAt(frame, y), 8)],
    width: rounded(width, 2),
    height: rounded(attached ? heightFor(front, attached.facade) : eaves, 2),
    eaves: rounded(eaves, 2),
    apex: rounded(apex, 2),
    bearing: Math.round((Math.atan2(along[1], -along[0]) * 180) / Math.PI + 360) % 360,
    isParty: covered > 0.7 * width,
    attached,
  };
}
