import { polygonArea } from '../../geometry/ring.ts';
import type { Vector3 } from '../../geometry/vector.ts';
import type { Colour, Polygon } from '../../model/building.ts';
import type { Asset } from '../assets.ts';
import type { Value } from '../language/syntax.ts';

export type Axis = 0 | 1 | 2;
export type Axes = [x: Vector3, y: Vector3, z: Vector3];

/** One wall of a building, which all the shapes that are split from it remember. */
export interface Wall {
  origin: Vector3;
  along: Vector3;
  /** What is covered, in metres along the wall. */
  spans: { from: number; to: number; top: number }[];
  /** Whether this is the building's longest free wall, where its door belongs. */
  isMain: boolean;
  /** Set under a known facade, whose texture is a picture of all its detail. */
  isKnown?: true;
}

/** How a texture lies: u and v are these linear functions of a point. */
export interface Projection {
  u: [...Vector3, offset: number];
  v: [...Vector3, offset: number];
}

/**
 * A piece of a building in a box of its own, the scope. Without depth it is a face that looks along z: on a wall,
 * x runs to the right and y up. With depth it is that face extruded. Shapes are never changed, only copied.
 */
export interface Shape {
  origin: Vector3;
  axes: Axes;
  /** Whether the axes are left-handed. */
  mirrored: boolean;
  size: Vector3;
  /** In the scope's x and y; absent where the shape fills them. */
  outline: Polygon[] | undefined;
  /** Fills the scope in place of the outline. */
  asset: Asset | undefined;
  colour: Colour;
  opacity: number;
  texture: string | undefined;
  projection: Projection | undefined;
  /** The building's wall that it is a piece of. */
  wall: Wall | undefined;
  /** The shape before this rule moved or scaled it, within which `centre` works. */
  before: Shape | undefined;
  /** Its place among the pieces of the last `repeat` or `comp`. */
  index: number;
  count: number;
  seed: number;
  /** Of the rule that is at work. */
  args: Value[];
}

export const UP: Vector3 = [0, 0, 1];

export function newShape(
  origin: Vector3,
  axes: Axes,
  size: Vector3,
  outline: Polygon[] | undefined,
  seed: number,
): Shape {
  return {
    origin,
    axes,
    mirrored: false,
    size,
    outline,
    asset: undefined,
    colour: 0xffffff,
    opacity: 1,
    texture: undefined,
    projection: undefined,
    wall: undefined,
    before: undefined,
    index: 0,
    count: 1,
    seed,
    args: [],
  };
}

export function vary(shape: Shape, changes: Partial<Shape>): Shape {
  return Object.assign(copyOf(shape), changes);
}

/** Spelled out, this is several times as fast as a spread, and it is most of what a derivation does. */
export function copyOf(shape: Shape): Shape {
  return {
    origin: shape.origin,
    axes: shape.axes,
    mirrored: shape.mirrored,
    size: shape.size,
    outline: shape.outline,
    asset: shape.asset,
    colour: shape.colour,
    opacity: shape.opacity,
    texture: shape.texture,
    projection: shape.projection,
    wall: shape.wall,
    before: shape.before,
    index: shape.index,
    count: shape.count,
    seed: shape.seed,
    args: shape.args,
  };
}

/** The point at the given coordinates of a scope. */
export function pointIn({ origin, axes }: Pick<Shape, 'origin' | 'axes'>, x: number, y: number, z: number): Vector3 {
  const a = axes[0];
  const b = axes[1];
  const c = axes[2];
  return [
    origin[0] + a[0] * x + b[0] * y + c[0] * z,
    origin[1] + a[1] * x + b[1] * y + c[1] * z,
    origin[2] + a[2] * x + b[2] * y + c[2] * z,
  ];
}

export function polygonsOf({ outline, size }: Shape): Polygon[] {
  return outline ?? [[[0, 0, size[0], 0, size[0], size[1], 0, size[1]]]];
}

export function areaOf({ outline, size }: Shape): number {
  return outline ? outline.reduce((sum, polygon) => sum + polygonArea(polygon), 0) : size[0] * size[1];
}

export function isVertical({ axes }: Shape): boolean {
  return Math.abs(axes[2][2]) < 0.05;
}
