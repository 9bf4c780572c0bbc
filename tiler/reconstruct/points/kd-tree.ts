import { squaredDistance } from './scan.ts';

const LEAF_SIZE = 8;

/** Finds the nearest of a fixed set of points in space. The tree is implicit: each range splits at its middle. */
export class KdTree {
  readonly #points: ArrayLike<number>;
  readonly #order: Uint32Array;
  readonly #axes: Uint8Array;

  constructor(points: ArrayLike<number>) {
    this.#points = points;
    this.#order = new Uint32Array(points.length / 3).map((_, i) => i);
    this.#axes = new Uint8Array(this.#order.length);
    this.#split(0, this.#order.length);
  }

  /** The indices of the `count` points nearest to point `index` of `queries`, nearest first. */
  nearest(queries: ArrayLike<number>, index: number, count = 1): number[] {
    const found: number[] = [];
    const distances: number[] = [];
    let reach = Infinity;
    const offer = (point: number): void => {
      const distance = squaredDistance(this.#points, point, queries, index);
      if (distance >= reach) return;
      let at = Math.min(found.length, count - 1);
      for (; at > 0 && distances[at - 1] > distance; at--) {
        found[at] = found[at - 1];
        distances[at] = distances[at - 1];
      }
      found[at] = point;
      distances[at] = distance;
      if (found.length === count) reach = distances[count - 1];
    };
    const visit = (start: number, end: number): void => {
      if (end - start <= LEAF_SIZE) {
        for (let i = start; i < end; i++) offer(this.#order[i]);
        return;
      }
      const middle = (start + end) >> 1;
      const axis = this.#axes[middle];
      const offset = queries[3 * index + axis] - this.#coordinate(middle, axis);
      visit(offset < 0 ? start : middle + 1, offset < 0 ? middle : end);
      offer(this.#order[middle]);
      if (offset * offset < reach) visit(offset < 0 ? middle + 1 : start, offset < 0 ? end : middle);
    };
    visit(0, this.#order.length);
    return found;
  }

  #coordinate(at: number, axis: number): number {
    return this.#points[3 * this.#order[at] + axis];
  }

  #split(start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return;
    const extents = [0, 1, 2].map((axis) => this.#extent(start, end, axis));
    const middle = (start + end) >> 1;
    this.#axes[middle] = extents.indexOf(Math.max(...extents));
    this.#select(start, end - 1, middle, this.#axes[middle]);
    this.#split(start, middle);
    this.#split(middle + 1, end);
  }

  #extent(start: number, end: number, axis: number): number {
    let least = Infinity;
    let most = -Infinity;
    for (let at = start; at < end; at++) {
      least = Math.min(least, this.#coordinate(at, axis));
      most = Math.max(most, this.#coordinate(at, axis));
    }
    return most - least;
  }

  /** Hoare's selection: puts the point of that rank in its place, with no greater one before it. */
  #select(first: number, last: number, rank: number, axis: number): void {
    const order = this.#order;
    while (first < last) {
      const pivot = this.#coordinate(rank, axis);
      let [low, high] = [first, last];
      while (low <= high) {
        while (this.#coordinate(low, axis) < pivot) low++;
        while (this.#coordinate(high, axis) > pivot) high--;
        if (low > high) break;
        const moved = order[low];
        order[low++] = order[high];
        order[high--] = moved;
      }
      if (high < rank) first = low;
      if (rank < low) last = high;
    }
  }
}
