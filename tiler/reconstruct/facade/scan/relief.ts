import Flatbush from 'flatbush';
import { type Box, footOf, grown, rightOf } from '../box.ts';
import { median, quantile, toCentimetre } from '../statistics.ts';
import { leastRecessOf, MOULDING_DEPTH, RECESS_DEPTH } from './depth-map.ts';
import type { Point3, WallCloud } from './wall-frame.ts';

const LEAST_POINTS = 6;
const DEEPEST_BALCONY = 1.8;
/** A railing's points lie within this of one plane, and those of a tree do not. */
const RAILING_THICKNESS = 0.1;

/** What stands out of a scanned wall or lies behind it. Boxes are in metres from the wall's top left. */
export class Relief {
  readonly #points: Point3[];
  readonly #height: number;
  readonly #index?: Flatbush;
  readonly #leastRecess: number;
  readonly #density: number;

  constructor(cloud: WallCloud) {
    this.#leastRecess = leastRecessOf(cloud);
    this.#density = (cloud.support * cloud.points.length) / (cloud.width * cloud.height);
    const points = cloud.points.filter(
      ([, , z]) => (z < -this.#leastRecess && z > -RECESS_DEPTH) || (z > MOULDING_DEPTH && z < DEEPEST_BALCONY),
    );
    this.#points = points;
    this.#height = cloud.height;
    if (points.length === 0) return;
    this.#index = new Flatbush(points.length);
    for (const [x, y] of points) this.#index.add(x, cloud.height - y);
    this.#index.finish();
  }

  /** The depth of the glass; where that returned nothing, as far as the reveals reach. */
  recessOf(opening: Box): number | undefined {
    const behind = (box: Box): number[] => this.#pointsIn(box).flatMap(([, , z]) => (z < 0 ? -z : []));
    const pane = behind(grown(opening, -0.2 * opening.width, -0.2 * opening.height));
    if (pane.length >= LEAST_POINTS) return toCentimetre(median(pane));
    const reveals = behind(grown(opening, 0.15));
    return reveals.length >= LEAST_POINTS ? toCentimetre(quantile(reveals, 0.85)) : undefined;
  }

  /** The railing before this part of the wall, if there is one: its rows, and how far it stands out. */
  railingIn(box: Box): (Box & { depth: number }) | undefined {
    const before = this.#pointsIn(box).filter(([, , z]) => z > 0);
    const depth = quantile(
      before.map(([, , z]) => z),
      0.7,
    );
    const rows = before.flatMap(([, y, z]) => (Math.abs(z - depth) < RAILING_THICKNESS ? this.#height - y : []));
    const [top, foot] = [quantile(rows, 0.02), quantile(rows, 0.98)];
    const enough = Math.max(LEAST_POINTS, 0.5 * before.length, 0.1 * this.#density * box.width);
    if (rows.length < enough || foot - top < 0.6 || foot - top > 1.5) return undefined;
    return { ...box, y: top, height: foot - top, depth: toCentimetre(depth) };
  }

  #pointsIn(box: Box): Point3[] {
    return this.#index?.search(box.x, box.y, rightOf(box), footOf(box)).map((i) => this.#points[i]) ?? [];
  }
}
