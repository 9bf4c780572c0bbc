import { toLocal } from '../geo/local-frame.ts';
import { enclosingRectangle } from '../geometry/rectangle.ts';
import { polygonArea } from '../geometry/ring.ts';
import { roundOff } from '../geometry/round.ts';
import { type Axioms, type Derivation, derive, findFronts } from '../grammar/derive/derive.ts';
import type { KnownFacade } from '../grammar/derive/facade-tree.ts';
import type { Front } from '../grammar/derive/fronts.ts';
import type { Depth, Lot, Subject } from '../grammar/derive/run.ts';
import { pointIn, type Shape } from '../grammar/derive/shape.ts';
import { lotShapeOf, wallShapesOf } from '../grammar/derive/start-shapes.ts';
import type { Cover } from '../grammar/derive/wall.ts';
import { seedOfText } from '../grammar/random.ts';
import type { Style } from '../grammar/style.ts';
import { attribute } from '../model/attributes.ts';
import { type Building, texturesOf } from '../model/building.ts';
import { HEIGHT_SOURCE_ATTRIBUTE, OBJECT_TYPE_ATTRIBUTE } from '../model/marks.ts';
import type { WallLine } from './covers.ts';
import { type Plan, ringsOf } from './plan.ts';

/** A plan taken apart into what a style works on. */
export interface Blank extends Omit<Axioms, 'subject'> {
  plan: Plan;
}

/** A style leaves alone what has a face of its own already, and what is no building. */
export function takesStyle(building: Building): boolean {
  const isFinished = building.parts.some(
    (part) =>
      part.kind === 'model' || (part.kind === 'surfaces' && part.faces.some(({ surface }) => surface === 'window')),
  );
  return (
    !isFinished && !texturesOf(building).length && attribute(building.attributes, OBJECT_TYPE_ATTRIBUTE) === undefined
  );
}

export function blankOf(plan: Plan): Blank {
  const lots = plan.extruded.map(({ polygon, base, top, raised, footprint }) => {
    const shape = lotShapeOf(polygon, base);
    const { storeys, roof, wallColour, roofColour } = footprint;
    const lot: Lot = {
      height: top - base,
      length: shape.size[0],
      width: shape.size[1],
      raised,
      storeys,
      roof,
      wallColour,
      roofColour,
    };
    return { shape, lot };
  });
  if (!plan.shells.length) return { plan, lots };

  const parted = plan.shells.map(({ facets }) => wallShapesOf(facets));
  const box = enclosingRectangle(plan.tiers.flatMap(({ polygon }) => polygon[0]));
  const [width, length] = [box.maxU - box.minU, box.maxV - box.minV].sort((a, b) => a - b);
  const lot = { height: plan.bounds.top - plan.bounds.base, length, width, raised: false };
  const [walls, rest] = [parted.flatMap((shell) => shell.walls), parted.flatMap((shell) => shell.rest)];
  return { plan, lots, measured: { walls, rest, open: plan.shells.some(({ closed }) => !closed), lot } };
}

export function wallLinesOf({ plan, measured }: Blank): WallLine[] {
  const lines = (measured?.walls ?? []).map(lineOfWall);
  for (const { polygon, base, top } of plan.extruded) {
    for (const ring of polygon) {
      for (let a = 0; a < ring.length; a += 2) {
        const b = (a + 2) % ring.length;
        lines.push([ring[a], ring[a + 1], ring[b], ring[b + 1], base, top]);
      }
    }
  }
  return lines;
}

/** A building in a style, down to the depth `cut`. */
export function dress(blank: Blank, style: Style, covers: Cover[], cut: Depth): Derivation {
  const derivation = derive(style, { ...blank, subject: subjectOf(blank, covers) }, cut);
  // Walls stay flat here, as a facade is laid out on planes.
  roundOff(derivation.meshes, ringsOf(blank.plan), 'slopes');
  return derivation;
}

/** The walls of a building in a style that can take a facade. */
export function frontsIn(blank: Blank, style: Style, covers: Cover[]): Front[] {
  return findFronts(style, { ...blank, subject: subjectOf(blank, covers) });
}

function subjectOf(blank: Blank, covers: Cover[]): Subject {
  const { building, bounds, extruded, tiers } = blank.plan;
  const standing = [...extruded, ...tiers].filter(({ raised }) => !raised);
  return {
    seed: seedOfText(building.id),
    attributes: building.attributes,
    height: bounds.top - bounds.base,
    area: standing.reduce((sum, { polygon }) => sum + polygonArea(polygon), 0),
    attached: covers.length && Math.min(totalLength(covers) / totalLength(wallLinesOf(blank)), 1),
    heightGuessed: building.attributes[HEIGHT_SOURCE_ATTRIBUTE] === 'guessed',
    ground: bounds.base,
    foundation: extruded.reduce((most, { footprint }) => Math.max(most, footprint.foundation ?? 0), 0),
    covers,
    facades: knownFacadesOf(blank.plan),
  };
}

function knownFacadesOf({ building, frame }: Plan): KnownFacade[] {
  return (building.facades ?? []).map(({ at, facade }) => {
    const [x, y] = toLocal(frame, at, 2);
    return { x, y, facade };
  });
}

function lineOfWall(wall: Shape): WallLine {
  const [x1, y1, base] = wall.origin;
  const [x2, y2, top] = pointIn(wall, wall.size[0], wall.size[1], 0);
  return [x1, y1, x2, y2, base, top];
}

function totalLength(lines: number[][]): number {
  return lines.reduce((sum, line) => sum + Math.sqrt((line[2] - line[0]) ** 2 + (line[3] - line[1]) ** 2), 0);
}
