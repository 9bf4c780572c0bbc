import type { Cells } from '../partition/cells.ts';
import { heightAt, type Plane } from '../planes/plane.ts';

/** The label of what lies outside the footprint. Its height is the ground's. */
export const OUTSIDE = -1;
/** Heights at a corner that differ by less are one. Half of it is the most that a face bends. */
export const LEVEL_TOLERANCE = 0.016;

/** A roof seen from above: the edges between cells of different planes, each with the label on its left. */
export class RoofPlan {
  /** x, y, x, ... */
  readonly corners: number[];
  /** By corner, then by the corner at the other end. */
  readonly edges = new Map<number, Map<number, number>>();
  readonly #planes: Plane[];
  readonly #ground: number;

  constructor(cells: Cells, labels: number[], planes: Plane[], ground: number) {
    this.corners = [...cells.corners];
    this.#planes = planes;
    this.#ground = ground;
    for (const [cell, ring] of cells.rings.entries()) {
      for (const [i, from] of ring.entries()) {
        const to = ring[(i + 1) % ring.length];
        const other = cells.leftOf(to, from);
        this.link(from, to, labels[cell], other === undefined ? OUTSIDE : labels[other]);
      }
    }
  }

  /** An edge between equal labels is none. */
  link(from: number, to: number, left: number, right: number): void {
    if (left === right) return;
    this.edges.set(from, (this.edges.get(from) ?? new Map()).set(to, left));
    this.edges.set(to, (this.edges.get(to) ?? new Map()).set(from, right));
  }

  /** Gives the labels that it had. */
  unlink(from: number, to: number): [left: number, right: number] {
    const sides = this.sidesOf(from, to);
    this.edges.get(from)?.delete(to);
    this.edges.get(to)?.delete(from);
    return sides;
  }

  sidesOf(from: number, to: number): [left: number, right: number] {
    return [this.edges.get(from)?.get(to) ?? OUTSIDE, this.edges.get(to)?.get(from) ?? OUTSIDE];
  }

  neighboursOf(corner: number): number[] {
    return [...(this.edges.get(corner)?.keys() ?? [])];
  }

  distance(a: number, b: number): number {
    const { corners } = this;
    return Math.hypot(corners[2 * a] - corners[2 * b], corners[2 * a + 1] - corners[2 * b + 1]);
  }

  /** Puts a new corner on an edge. */
  split(from: number, to: number, share: number): number {
    const { corners } = this;
    const between = (axis: number): number => corners[2 * from + axis] * (1 - share) + corners[2 * to + axis] * share;
    const middle = corners.push(between(0), between(1)) / 2 - 1;
    const sides = this.unlink(from, to);
    this.link(from, middle, ...sides);
    this.link(middle, to, ...sides);
    return middle;
  }

  heightOf(corner: number, label: number): number {
    if (label === OUTSIDE) return this.#ground;
    return heightAt(this.#planes[label], this.corners[2 * corner], this.corners[2 * corner + 1]);
  }

  /** How much higher an edge's left side is than its right, at its start. */
  stepAt(from: number, to: number): number {
    const [left, right] = this.sidesOf(from, to);
    return this.heightOf(from, left) - this.heightOf(from, right);
  }

  /** The height of each label at a corner, with those that nearly agree made equal. */
  levelsAt(corner: number): Map<number, number> {
    const sorted = [...(this.edges.get(corner)?.values() ?? [])]
      .map((label) => ({ label, z: this.heightOf(corner, label) }))
      .sort((a, b) => a.z - b.z);
    const levels = new Map<number, number>();
    while (sorted.length > 0) {
      const group = sorted.splice(0, sorted.findLastIndex(({ z }) => z - sorted[0].z < LEVEL_TOLERANCE) + 1);
      for (const { label } of group) levels.set(label, (group[0].z + group[group.length - 1].z) / 2);
    }
    return levels;
  }

  /** The closed chains of corners that have one label on their left. */
  loops(): { label: number; corners: number[] }[] {
    const seen = new Set<string>();
    return [...this.edges].flatMap(([start, edges]) =>
      [...edges.values()].flatMap((label) => {
        const corners: number[] = [];
        for (let at = start; !seen.has(`${at} ${label}`); ) {
          const from = at;
          seen.add(`${from} ${label}`);
          corners.push(from);
          at = this.neighboursOf(from).find((to) => this.sidesOf(from, to)[0] === label) ?? start;
        }
        return corners.length ? { label, corners } : [];
      }),
    );
  }
}
