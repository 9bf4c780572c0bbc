import { type FacadeBox, type FacadePart, isElement } from './facade-parts.ts';
import { colourOfPaint, type Placement } from './facade-placement.ts';
import type { FacadeBand, FacadeElement } from './facade-tree.ts';
import { withOutline } from './outline.ts';
import { areaOf, type Shape, vary } from './shape.ts';
import { sliceOf } from './slice.ts';

/** Takes the pieces of a wall, which cover it once, and the bands that stand in front of them. */
export interface FacadeVisitor {
  wall(piece: Shape): void;
  element(opening: Shape, element: FacadeElement): void;
  band(place: Shape, band: FacadeBand): void;
}

const BAND_HEIGHTS = { balcony: 0.95, cornice: 0.4 };
/** The share of its rectangle that an opening or a band must keep, where the wall's outline cuts it. */
const MIN_SHARE = 0.85;
/** Metres. A narrower piece of an opening, beyond a joint between two faces, is wall. */
const MIN_PIECE = 0.25;

/** Cuts one face of a front into the pieces that its facade describes. */
export function layOutFacade({ facade, parts, toFace }: Placement, face: Shape, visit: FacadeVisitor): void {
  const upper = facade.texture ? vary(face, { texture: facade.texture }) : face;
  const groundPaint = colourOfPaint(facade.paints?.ground);
  const ground = groundPaint === undefined ? upper : vary(upper, { colour: groundPaint });
  const fillAround = (shape: Shape, outer: FacadeBox, inner: FacadeBox): void => {
    for (const piece of boxesAround(outer, inner).flatMap((box) => cut(shape, box) ?? [])) visit.wall(piece);
  };

  // A gable above the facade and a foundation below it.
  const whole = toFace({ x: 0, y: 0, width: facade.width, height: facade.height });
  fillAround(face, { x: 0, y: 0, width: face.size[0], height: face.size[1] }, whole);

  for (const [i, part] of parts.entries()) {
    const { node, opening } = part;
    const shape = vary(part.path.includes('ground') ? ground : upper, { seed: face.seed + i });
    if (node.kind === 'wall') {
      const piece = cut(shape, toFace(part));
      if (piece) visit.wall(piece);
    } else if (node.kind === 'band') {
      const piece = cut(shape, toFace(boxOfBand(node, part)));
      const place = piece?.outline ? withOutline(piece, piece.outline) : piece;
      if (place && isNearlyWhole(place)) visit.band(vary(place, { outline: undefined }), node);
    } else if (isElement(node) && opening) {
      const box = toFace(opening);
      fillAround(shape, toFace(part), box);
      const piece = cut(shape, box);
      if (!piece) continue;
      if (isNearlyWhole(piece) && piece.size[0] > Math.min(MIN_PIECE, box.width / 2)) visit.element(piece, node);
      else visit.wall(piece);
    }
  }
}

function boxOfBand({ band, height: given }: FacadeBand, { x, y, width, height: room }: FacadePart): FacadeBox {
  const height = Math.min(given ?? BAND_HEIGHTS[band], room);
  return { x, y: band === 'balcony' ? y : y + room - height, width, height };
}

/** Below, above, left and right. */
function boxesAround(outer: FacadeBox, { x, y, width, height }: FacadeBox): FacadeBox[] {
  return [
    { ...outer, height: y - outer.y },
    { ...outer, y: y + height, height: outer.y + outer.height - y - height },
    { x: outer.x, y, width: x - outer.x, height },
    { x: x + width, y, width: outer.x + outer.width - x - width, height },
  ];
}

function cut(shape: Shape, { x, y, width, height }: FacadeBox): Shape | undefined {
  const row = sliceOf(shape, 1, Math.max(y, 0), Math.min(y + height, shape.size[1]), 0);
  return row && sliceOf(row, 0, Math.max(x, 0), Math.min(x + width, shape.size[0]), 0);
}

function isNearlyWhole(piece: Shape): boolean {
  return areaOf(piece) >= MIN_SHARE * piece.size[0] * piece.size[1];
}
