import { dot } from '../../geometry/vector.ts';
import type { Colour } from '../../model/building.ts';
import { type FacadeBox, type FacadePart, partsOfFacade } from './facade-parts.ts';
import type { Facade, KnownFacade } from './facade-tree.ts';
import { type Front, frontAt, heightFor } from './fronts.ts';
import { projectionOf } from './projection.ts';
import { newShape, type Shape, UP, vary } from './shape.ts';
import { offsetAlong } from './wall.ts';

/** How a facade lies on one face of its front. */
export interface Placement {
  facade: Facade;
  parts: FacadePart[];
  /** From the facade's metres to the face's. */
  toFace(box: FacadeBox): FacadeBox;
  /** The face in the facade's paint. Nothing covers it: what is known to be there is drawn. */
  prime(face: Shape): Shape;
}

/** Tells a face from the building's others, in every derivation. */
export function nameOfFace({ origin, size, axes }: Shape): string {
  return `${origin} ${size} ${axes[2]}`;
}

/** Stretches each facade to the front at its point. The result is by `nameOfFace`. */
export function placeFacades(known: KnownFacade[], fronts: Front[]): Map<string, Placement> {
  const placements = new Map<string, Placement>();
  for (const { x, y, facade } of known) {
    const front = frontAt(fronts, x, y);
    const parts = joinBands(partsOfFacade(facade.tree, facade.width, facade.height));
    if (front) for (const face of front.faces) placements.set(nameOfFace(face), placeOn(face, front, facade, parts));
  }
  return placements;
}

export function colourOfPaint(paint: string | undefined): Colour | undefined {
  return paint === undefined ? undefined : Number.parseInt(paint.slice(1), 16);
}

/** A balcony that runs on across a symmetry or a repeat is one balcony, with no railing in between. */
function joinBands(parts: FacadePart[]): FacadePart[] {
  const millimetres = (metres: number): number => Math.round(metres * 1000);
  const joined = parts.filter(({ node }) => node.kind !== 'band');
  const byEnd = new Map<string, FacadePart>();
  for (const part of parts.toSorted((a, b) => a.x - b.x)) {
    const { node, x, y, width, height } = part;
    if (node.kind !== 'band') continue;
    const keyAt = (end: number): string =>
      `${node.band} ${node.depth} ${node.height} ${[end, y, height].map(millimetres)}`;
    const run = byEnd.get(keyAt(x)) ?? { ...part, width: 0 };
    if (!run.width) joined.push(run);
    run.width += width;
    byEnd.set(keyAt(x + width), run);
  }
  return joined;
}

function placeOn({ origin, axes }: Shape, front: Front, facade: Facade, parts: FacadePart[]): Placement {
  const height = heightFor(front, facade);
  const slant = dot(axes[0], front.along);
  const [across, up] = [front.width / facade.width / slant, height / facade.height];
  const left = -offsetAlong(front.along, front.origin, origin[0], origin[1]) / slant;
  const bottom = front.origin[2] - origin[2];
  const whole = newShape(front.origin, [front.along, UP, axes[2]], [0, 0, 0], undefined, 0);
  return {
    facade,
    parts,
    toFace: (box) => ({
      x: left + box.x * across,
      y: bottom + box.y * up,
      width: box.width * across,
      height: box.height * up,
    }),
    prime: (face) =>
      vary(face, {
        colour: colourOfPaint(facade.paints?.wall) ?? face.colour,
        opacity: 1,
        wall: { origin, along: axes[0], spans: [], isMain: face.wall?.isMain ?? false, isKnown: true },
        ...((facade.paints?.wall ?? facade.texture) && { texture: undefined }),
        ...(facade.texture && { projection: projectionOf(whole, front.width, height) }),
      }),
  };
}
