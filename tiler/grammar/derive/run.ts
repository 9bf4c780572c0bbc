import type { Attributes } from '../../model/attributes.ts';
import type { Colour, Roof } from '../../model/building.ts';
import { GrammarError, type Place } from '../language/errors.ts';
import type { Value } from '../language/syntax.ts';
import { GRAMMAR_LIMITS } from '../limits.ts';
import type { Placement } from './facade-placement.ts';
import type { KnownFacade } from './facade-tree.ts';
import type { Shape } from './shape.ts';
import type { Cover } from './wall.ts';

/** The depths at which a derivation can be cut, from coarse to fine. The mass is read off the first. */
export const DEPTH = { roof: 0, openings: 1, relief: 2 } as const;
export type Depth = (typeof DEPTH)[keyof typeof DEPTH];

/** What rules may ask about a building. */
export interface Subject {
  seed: number;
  attributes: Attributes;
  height: number;
  area: number;
  /** The share of its outline that it has in common with neighbours. */
  attached: number;
  heightGuessed: boolean;
  /** The elevation of its base. */
  ground: number;
  /** Metres of that which lie below the ground. */
  foundation?: number;
  covers: Cover[];
  facades: KnownFacade[];
}

/** What rules may ask about the piece of the building that they are deriving. */
export interface Lot {
  height: number;
  /** The sides of the rectangle around it. */
  length: number;
  width: number;
  raised: boolean;
  storeys?: number;
  roof?: Roof;
  wallColour?: Colour;
  roofColour?: Colour;
}

/** What a cut leaves out of one shape. */
export interface Findings {
  /** The shape's own. */
  area: number;
  /** What it blurs to, seen from the front. */
  colour: Colour;
  /** The triangles that it has at the openings level and at the relief level. */
  flatTriangles: number;
  triangles: number;
  /** The mean narrow side of whatever differs from the bare shape in colour, such as a window. */
  grain: number;
  /** Metres by which its relief stands out or sinks in. */
  relief: number;
}

/** Takes the shapes at which a derivation ends. */
export interface Canvas {
  draw(shape: Shape, run: Run): void;
}

/** Hears of what a derivation builds above all detail, and of what it leaves out. */
export interface Witness {
  volume(volume: Shape): void;
  roof(base: Shape, height: number, failed: boolean): void;
  leftOut(findings: Findings, times: number): void;
}

/** The state of one building's derivation. */
export interface Run {
  subject: Subject;
  lot: Lot;
  /** The values of the params that were asked for so far. */
  params: Map<unknown, Value>;
  /** Where this derivation is cut, and the level of detail that it is in now. */
  cut: Depth;
  depth: Depth;
  canvas: Canvas;
  witness?: Witness;
  /** The known facades, by `nameOfFace`. */
  placements?: Map<string, Placement>;
  /** In a search for the walls that can take a facade, the list of them. */
  walls?: Shape[];
  /** In a survey, how many shapes the current one stands for; zero outside of one. */
  weight: number;
  surveys: Map<string, Findings>;
  calls: number;
  shapes: number;
}

/** A step with all that follows it. */
export type Action = (shape: Shape, run: Run) => void;

export function countShapes(run: Run, count: number, place: Place): void {
  run.shapes += count;
  if (run.shapes <= GRAMMAR_LIMITS.shapes) return;
  const fault = `more than ${GRAMMAR_LIMITS.shapes} shapes in one building`;
  throw new GrammarError(place, fault, 'repeat less finely, or give the rule a case that ends it');
}
