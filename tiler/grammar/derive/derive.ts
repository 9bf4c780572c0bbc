import type { Instance } from '../../geometry/instance.ts';
import { addFacet, emptyMesh, type Mesh } from '../../geometry/mesh.ts';
import type { Colour } from '../../model/building.ts';
import { PALETTE, slopeClassOf } from '../../model/palette.ts';
import { mixSeed } from '../random.ts';
import type { Style } from '../style.ts';
import { Census } from './census.ts';
import { Drawing } from './drawing.ts';
import { placeFacades } from './facade-placement.ts';
import { axesFacing } from './faces.ts';
import { type Front, frontsOf } from './fronts.ts';
import { type Action, DEPTH, type Depth, type Lot, type Run, type Subject } from './run.ts';
import { newShape, type Shape, vary, type Wall } from './shape.ts';
import type { MeasuredFacet } from './start-shapes.ts';
import { asWalls } from './wall.ts';

/** What a derivation begins with. */
export interface Axioms {
  subject: Subject;
  lots: { shape: Shape; lot: Lot }[];
  /** Measured walls, the other measured faces, which are only painted, and what stands in for their lot. */
  measured?: { walls: Shape[]; rest: MeasuredFacet[]; open: boolean; lot: Lot };
}

export interface Derivation {
  meshes: Mesh[];
  instances: Instance[];
  /** Filled only by a derivation that is cut at the roofs. */
  census: Census;
}

/**
 * Runs a style on one building, down to the depth `cut`. The grammar follows CGA shape as chapter 5 of Moslah's
 * thesis describes it: rules replace a shape in a scope by others, until only shapes without a rule are left.
 */
export function derive(style: Style, axioms: Axioms, cut: Depth): Derivation {
  const { subject, measured } = axioms;
  const drawing = new Drawing();
  const census = new Census(drawing);
  const watchers = cut === DEPTH.roof ? { canvas: census, witness: census } : { canvas: drawing };
  const placements = subject.facades.length ? placeFacades(subject.facades, findFronts(style, axioms)) : undefined;
  runStyle(style, axioms, cut, { ...watchers, placements });
  const painted = measured ? paintRest(style, subject, measured) : [];
  const meshes = [...painted, ...drawing.meshes].filter(({ indices }) => indices.length);
  return { meshes, instances: drawing.instances, census };
}

/** The walls that a style offers to known facades. Only a derivation knows them, as the style decides where roofs begin. */
export function findFronts(style: Style, axioms: Axioms): Front[] {
  const walls: Shape[] = [];
  runStyle(style, axioms, DEPTH.roof, { canvas: { draw() {} }, walls });
  return frontsOf(walls, axioms.subject.ground + (axioms.subject.foundation ?? 0));
}

type Setting = Pick<Run, 'canvas' | 'witness' | 'placements' | 'walls'>;

function runStyle(style: Style, { subject, lots, measured }: Axioms, cut: Depth, setting: Setting): void {
  let shapes = 0;
  const begin = (action: Action, starts: Shape[], lot: Lot, salt: number): void => {
    const run = { ...newRun(subject, lot, cut, setting), shapes };
    for (const [i, shape] of starts.entries()) action(vary(shape, { seed: mixSeed(subject.seed + salt, i) }), run);
    shapes = run.shapes;
  };
  for (const [i, { shape, lot }] of lots.entries()) begin(style.lot, [shape], lot, i);
  if (measured) begin(style.measured, asWalls(measured.walls, subject.covers), measured.lot, -1);
}

function newRun(subject: Subject, lot: Lot, cut: Depth, { canvas, witness, placements, walls }: Setting): Run {
  return {
    subject,
    lot,
    params: new Map(),
    cut,
    depth: DEPTH.roof,
    canvas,
    witness,
    placements,
    walls,
    weight: 0,
    surveys: new Map(),
    calls: 0,
    shapes: 0,
  };
}

/** Covered everywhere, so that no detail is derived on it. */
const BLIND: Wall = { origin: [0, 0, 0], along: [1, 0, 0], spans: [{ from: -1, to: 1, top: Infinity }], isMain: false };

const SAMPLE_NORMALS = {
  wall: [0, -1, 0],
  pitchedRoof: [0, -Math.SQRT1_2, Math.SQRT1_2],
  flatRoof: [0, 0, 1],
} as const;

/** Measured roofs and scraps of wall keep their triangles, and take the colour that the style gives a speck like them. */
function paintRest(style: Style, subject: Subject, { rest, open, lot }: NonNullable<Axioms['measured']>): Mesh[] {
  const colours = new Map<string, Colour>();
  const meshes = new Map<number | undefined, Mesh>();
  for (const facet of rest) {
    const kind = slopeClassOf(facet.normal[2]);
    const key = `${kind} ${facet.colour}`;
    if (!colours.has(key)) {
      const speck = newShape(
        [0, 0, subject.ground],
        axesFacing([...SAMPLE_NORMALS[kind]], [1, 0, 0]),
        [0.1, 0.1, 0],
        undefined,
        subject.seed,
      );
      colours.set(key, PALETTE[kind]);
      style.measured(
        vary(speck, { wall: BLIND, colour: facet.colour }),
        newRun(subject, lot, DEPTH.roof, { canvas: { draw: ({ colour }) => colours.set(key, colour) } }),
      );
    }
    const { opacity } = facet;
    const mesh = meshes.get(opacity) ?? { ...emptyMesh(), open, opacity };
    meshes.set(opacity, mesh);
    addFacet(mesh, facet, colours.get(key) as Colour);
  }
  return [...meshes.values()];
}
