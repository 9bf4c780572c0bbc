import { unionOfPolygons } from '../../geometry/clip.ts';
import type { Facet } from '../../geometry/facet.ts';
import { enclosingRectangle } from '../../geometry/rectangle.ts';
import { dot, pointAt, subtract } from '../../geometry/vector.ts';
import type { Colour, Polygon } from '../../model/building.ts';
import { faceThrough } from './faces.ts';
import { withOutline } from './outline.ts';
import { newShape, type Shape, UP, vary } from './shape.ts';

/** Metres that a measured corner may lie off its wall's plane. A wall that bends more stays as it is. */
const FLATNESS = 0.01;
/** Square metres. A smaller face has no room for anything. */
const MIN_WALL_AREA = 0.5;

export type MeasuredFacet = Facet & { colour: Colour; opacity?: number };

/** A footprint as a face that looks up, with x along its longer side. */
export function lotShapeOf(polygon: Polygon, elevation: number): Shape {
  const box = enclosingRectangle(polygon[0]);
  const [cos, sin] = box.maxU - box.minU >= box.maxV - box.minV ? [box.cos, box.sin] : [-box.sin, box.cos];
  const turned = polygon.map((ring) =>
    ring.map((value, i) => (i & 1 ? value * cos - ring[i - 1] * sin : value * cos + ring[i + 1] * sin)),
  );
  const blank = newShape([0, 0, elevation], [[cos, sin, 0], [-sin, cos, 0], UP], [0, 0, 0], undefined, 0);
  return withOutline(blank, [turned]);
}

/** Joins measured facets that lie in one vertical plane into walls, and hands back those that make none. */
export function wallShapesOf<T extends MeasuredFacet>(facets: T[]): { walls: Shape[]; rest: T[] } {
  const planes = new Map<string, T[][]>();
  const rest: T[] = [];
  for (const facet of facets.toSorted((a, b) => b.area - a.area)) {
    const { normal, points } = facet;
    const key = `${Math.round(Math.atan2(normal[1], normal[0]) * 8)} ${Math.round(dot(normal, pointAt(points, 0)) / 2)}`;
    const groups = planes.get(key) ?? [];
    const group = groups.find(([first]) => first.opacity === facet.opacity && liesIn(facet, first));
    if (group) group.push(facet);
    else if (Math.abs(normal[2]) < 0.02 && facet.area >= MIN_WALL_AREA && liesIn(facet, facet))
      planes.set(key, [...groups, [facet]]);
    else rest.push(facet);
  }
  return { walls: [...planes.values()].flat().flatMap(wallsOf), rest };
}

function liesIn({ points, normal }: Facet, plane: Facet): boolean {
  const origin = pointAt(plane.points, 0);
  const isNear = (_: number, i: number): boolean =>
    i % 3 > 0 || Math.abs(dot(subtract(pointAt(points, i / 3), origin), plane.normal)) <= FLATNESS;
  return dot(normal, plane.normal) > 0.99 && points.every(isNear);
}

function wallsOf(facets: MeasuredFacet[]): Shape[] {
  const triangles = facets.flatMap(({ points, triangles: indices }) =>
    Array.from({ length: indices.length / 3 }, (_, t) => [
      indices.slice(3 * t, 3 * t + 3).flatMap((index) => pointAt(points, index)),
    ]),
  );
  const blank = newShape([0, 0, 0], [[1, 0, 0], [0, 1, 0], UP], [0, 0, 0], undefined, 0);
  const [{ colour, opacity = 1, normal }] = facets;
  const face = faceThrough(vary(blank, { colour, opacity }), triangles, normal);
  return face.outline ? unionOfPolygons(face.outline).map((polygon) => withOutline(face, [polygon])) : [face];
}
