import { PALETTE } from '../../model/palette.ts';
import type { Rule } from '../compile/scope.ts';
import { layOutFacade } from '../derive/facade-layout.ts';
import { colourOfPaint, type Placement } from '../derive/facade-placement.ts';
import type { FacadeElement } from '../derive/facade-tree.ts';
import { countShapes, type Run } from '../derive/run.ts';
import { pointIn, type Shape, vary } from '../derive/shape.ts';
import { GrammarError } from '../language/errors.ts';
import { draw, type Use } from './operation.ts';

/** Metres of recess or projection, where the tree gives none. */
const DEPTHS = { window: 0.2, door: 0.3, shop: 0.2, balcony: 0.7, balconet: 0.3, cornice: 0.35 };
const RAIL = 0x2c3033;
/** Metres: the height of one window's railing, and how far it reaches past each jamb. */
const BALCONET = { height: 0.9, margin: 0.12 };

/** A tree says where the elements are. Their looks come from the facade if it has any, and otherwise from the style. */
export function compileLayout({ scope, place }: Use): (placement: Placement, face: Shape, run: Run) => void {
  const rulesOf = (parameters: number, ...names: string[]): Rule[] =>
    names.map((name) => {
      const rule = scope.module.rule(name);
      if (rule?.parameters === parameters) return rule;
      const fault = `known facades call ${name} with ${parameters || 'no'} arguments`;
      throw new GrammarError(place, fault, 'give your rule another name');
    });
  const byKind = ([window, door, shop]: Rule[]): Record<FacadeElement['kind'], Rule> => ({ window, door, shop });
  const styled = byKind(rulesOf(0, 'Window', 'Door', 'Shop'));
  const known = byKind(rulesOf(3, 'KnownWindow', 'KnownDoor', 'KnownShop'));
  const [balconyWindow] = rulesOf(0, 'BalconyWindow');
  const [balcony, cornice] = rulesOf(3, 'KnownBalcony', 'KnownCornice');

  return (placement, face, run) => {
    const { paints, texture } = placement.facade;
    const glass = colourOfPaint(paints?.glass) ?? PALETTE.window;
    const fillings = { window: glass, shop: glass, door: colourOfPaint(paints?.door) ?? PALETTE.door };
    const rail = colourOfPaint(paints?.rail) ?? RAIL;
    const call = ({ action }: Rule, shape: Shape, depth: number, filling: number, colour = shape.colour): void =>
      action(vary(shape, { colour, args: [depth, shape.colour, filling] }), run);

    countShapes(run, placement.parts.length, place);
    layOutFacade(placement, face, {
      wall: (piece) => draw(piece, run),
      band: (at, { band, depth = DEPTHS[band] }) => call(band === 'balcony' ? balcony : cornice, at, depth, rail),
      element(opening, { kind, depth, balcony: hasBalcony }) {
        if (!paints && !texture && depth === undefined)
          return (hasBalcony ? balconyWindow : styled[kind]).action(opening, run);
        // Under a texture, the colour is what coarser levels blur it to.
        call(known[kind], opening, depth ?? DEPTHS[kind], fillings[kind], texture ? fillings[kind] : opening.colour);
        if (hasBalcony) call(balcony, balconetOf(opening), DEPTHS.balconet, rail);
      },
    });
  };
}

function balconetOf(opening: Shape): Shape {
  const { height, margin } = BALCONET;
  return vary(opening, {
    origin: pointIn(opening, -margin, 0, 0),
    size: [opening.size[0] + 2 * margin, Math.min(height, opening.size[1] / 2), 0],
    outline: undefined,
  });
}
