import type { Simplify } from '../../../compression/simplify.ts';
import { confine, roomAround } from '../../detail/room.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { DEPTH } from '../../grammar/derive/run.ts';
import type { Style } from '../../grammar/style.ts';
import type { Neighbourhood } from '../../lod/covers.ts';
import { blankOf, dress } from '../../lod/dress.ts';
import { type Plan, planOf } from '../../lod/plan.ts';
import { shapeOf, styledShapeOf } from '../../lod/shape.ts';
import type { Building } from '../../model/building.ts';
import { CityloomError, GeometryError } from '../../model/errors.ts';
import type { Level } from '../../model/manifest.ts';
import type { Sketch } from '../index/sketch.ts';
import { isDressed } from './gather.ts';
import { type Origin, type Piece, primitivesOf } from './piece.ts';

export type FacadeLevel = 'openings' | 'relief';

/** One building at all its levels. */
export interface Figure {
  mass: Piece;
  /** `full`, or `roof` in a style. Absent where the index had to stand in for the record. */
  surfaces?: Piece;
  facades?: {
    /** Estimated, without deriving them. */
    triangles: Record<FacadeLevel, number>;
    /** Gives nothing if the style fails on this building. */
    derive(level: FacadeLevel): Piece | undefined;
  };
}

export interface Styling {
  style: Style;
  neighbourhood: Neighbourhood;
}

/** Models are set aside before a shape is made, as the real simplifier needs WebAssembly. */
const KEEP_ALL: Simplify = (_, indices) => ({ indices, error: 0 });

/** Gives nothing for a building too small to survive the index's rounding. */
export function tryPlan(building: Building): Plan | undefined {
  return unlessFaulty(() => planOf(building, new Map()));
}

/** `plan` is of the building's record if that was read, and otherwise of its sketch. */
export function figureOf(sketch: Sketch, plan: Plan, origin: Origin, styling?: Styling): Figure {
  const pieceOf = (level: Level, meshes: Mesh[], { frame }: Plan = plan): Piece => ({
    id: sketch.id,
    level,
    primitives: primitivesOf(meshes, frame, origin),
  });
  const isStandIn = plan.building === sketch && sketch.vertices > 0;
  const styled =
    styling && isDressed(sketch) && unlessFaulty(() => styledShapeOf(plan, styling.style, styling.neighbourhood));
  const { mass, surfaces, dressing } = styled || shapeOf({ ...plan, models: [] }, KEEP_ALL);
  if (isStandIn) return { mass: pieceOf('mass', mass) };

  if (!styling || !dressing) {
    const full = pieceOf('full', [...surfaces, ...plan.models]);
    if (!plan.models.length) return { mass: pieceOf('mass', mass), surfaces: full };
    const outline = tryPlan(sketch);
    return { mass: outline ? pieceOf('mass', shapeOf(outline, KEEP_ALL).mass, outline) : full, surfaces: full };
  }
  const roofed = { mass: pieceOf('mass', mass), surfaces: pieceOf('roof', surfaces) };
  const { covers, leftOut } = dressing;
  if (!leftOut.triangles) return roofed;
  const room = roomAround(surfaces, plan.building);
  const derive = (level: FacadeLevel): Piece | undefined =>
    unlessFaulty(() => pieceOf(level, confine(dress(blankOf(plan), styling.style, covers, DEPTH[level]), room)));
  return { ...roofed, facades: { triangles: { openings: leftOut.flatTriangles, relief: leftOut.triangles }, derive } };
}

function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CityloomError || error instanceof GeometryError) return undefined;
    throw error;
  }
}
