import { nameOfFace } from '../derive/facade-placement.ts';
import { type Action, DEPTH, type Depth, type Findings, type Run } from '../derive/run.ts';
import { areaOf, type Shape, vary } from '../derive/shape.ts';
import { Survey } from '../derive/survey.ts';
import { coveredShare, isBlocked, isParty } from '../derive/wall.ts';
import { compileLayout } from './known-facade.ts';
import { draw, type Operation, type Operations, wordOf } from './operation.ts';

/** Operations that say where a derivation may be cut, and what a wall lets through. */
export const LEVELS: Operations = {
  detail: levelOperation('detail(openings)', true),
  extra: levelOperation('extra(relief)', false),

  opening: {
    usage: 'opening',
    arity: [0, 0],
    compile:
      ({ next }) =>
      (shape, run) =>
        (shape.outline || isBlocked(shape) ? draw : next)(shape, run),
  },

  facade: {
    usage: 'facade Wall',
    arity: [0, 0],
    compile(use) {
      const layOut = compileLayout(use);
      const site = newSite();
      return (shape, run) => {
        if (run.walls) return void run.walls.push(shape);
        const placement = run.placements?.get(nameOfFace(shape));
        if (!placement) return use.next(shape, run);
        const dress: Action = (face) => layOut(placement, face, run);
        cutAt(DEPTH.openings, `${site} ${nameOfFace(shape)}`, true, dress)(placement.prime(shape), run);
      };
    },
  },
};

let sites = 0;

/** Tells one cut in a style from all others. */
function newSite(): string {
  return String(sites++);
}

function levelOperation(usage: string, hasStandIn: boolean): Operation {
  return {
    usage,
    arity: [1, 1],
    compile: ({ args, next }) => cutAt(DEPTH[wordOf(args[0], ['openings', 'relief'])], newSite(), hasStandIn, next),
  };
}

/** Goes on only in a derivation that reaches `depth`. In others the shape stays flat, in its detail's mean colour. */
function cutAt(depth: Depth, site: string, hasStandIn: boolean, next: Action): Action {
  const descend: Action = (shape, run) => {
    const outer = run.depth;
    if (hasStandIn && depth > outer && depth === DEPTH.relief && run.canvas instanceof Survey)
      run.canvas.flatTriangles += 2 * run.weight;
    run.depth = Math.max(outer, depth) as Depth;
    next(shape, run);
    run.depth = outer;
  };
  return (shape, run) => {
    if (isParty(shape)) {
      if (hasStandIn) draw(shape, run);
    } else if (run.cut >= depth) {
      descend(shape, run);
    } else if (hasStandIn || run.witness) {
      const survey = surveyOf(shape, run, site, descend);
      run.witness?.leftOut(survey, survey.area && areaOf(shape) / survey.area);
      const texture = shape.wall?.isKnown && shape.texture;
      if (hasStandIn) draw(vary(shape, { colour: survey.colour, texture }), run);
    }
  };
}

/** Shapes of about one size that reach the same cut look alike, so a building surveys only the first of them. */
function surveyOf(shape: Shape, run: Run, site: string, descend: Action): Findings {
  const octave = (metres: number): number => Math.floor(Math.log2(metres));
  const covered = Math.round(2 * coveredShare(shape, shape.origin[2] + shape.size[1] / 2));
  const key = `${site} ${shape.colour} ${octave(shape.size[0])} ${octave(shape.size[1])} ${covered} ${shape.args}`;
  const known = run.surveys.get(key);
  if (known) return known;
  const survey = new Survey(shape);
  const { cut, canvas, witness } = run;
  Object.assign(run, { cut: DEPTH.relief, canvas: survey, witness: undefined, weight: 1 });
  descend(shape, run);
  Object.assign(run, { cut, canvas, witness, weight: 0 });
  run.surveys.set(key, survey);
  return survey;
}
