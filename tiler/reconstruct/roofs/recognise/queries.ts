import { DEGREE, heightAt, remainder } from '../planes/plane.ts';
import type { Query, QueryNode } from './match.ts';
import { areaOf, type Link, type Slope } from './topology.ts';

type EdgeTest = (link: Link, own: Slope, other: Slope) => boolean;

const SLACK = 15 * DEGREE;

export const isPitched = ({ pitch }: Slope): boolean => pitch > 10 * DEGREE;

const turnOf = (a: Slope, b: Slope): number => Math.abs(remainder(a.ascent - b.ascent, 2 * Math.PI));
const ridgeAt =
  (turn: number): EdgeTest =>
  ({ kind }, own, other) =>
    kind === 'ridge' && Math.abs(turnOf(own, other) - turn) < SLACK;
const [opposite, square, along] = [ridgeAt(Math.PI), ridgeAt(Math.PI / 2), ridgeAt(0)];

/** Beside a larger slope, and above its plane. */
const standsOn: EdgeTest = ({ kind }, own, host) => {
  const [x, y, z] = own.centre;
  const rise = z - heightAt(host.patch.plane, x, y);
  return kind !== 'ridge' && own.area < host.area / 2 && rise > 0.15 && rise < 2.5 && z > host.centre[2] - 1;
};

const hip: QueryNode = {
  fits: isPitched,
  edges: [
    [0, square],
    [1, square],
  ],
  isOptional: true,
};
const host: QueryNode = { fits: ({ pitch }) => pitch > 20 * DEGREE };

/** Two slopes that meet in a level ridge, then a hip at neither end, one or both. */
export const SADDLE: Query = {
  nodes: [{ fits: isPitched }, { fits: isPitched, edges: [[0, opposite]] }, hip, hip],
  fits: ([first, second, end, otherEnd]) =>
    first.area >= second.area && (!otherEnd || turnOf(end, otherEnd) > Math.PI / 2),
};

/** Four slopes in a ring, of which no two share a ridge of any length with the one opposite. */
export const PYRAMID: Query = {
  nodes: [
    { fits: isPitched },
    { fits: isPitched, edges: [[0, square]] },
    { fits: isPitched, edges: [[1, square]] },
    {
      fits: isPitched,
      edges: [
        [2, square],
        [0, square],
      ],
    },
  ],
  fits: (ring) =>
    [0, 1].every((i) => {
      const [side, facing] = [ring[i], ring[i + 2]];
      // Around a courtyard or a flat top, they lie further apart than their size explains.
      const span = Math.hypot(side.centre[0] - facing.centre[0], side.centre[1] - facing.centre[1]);
      const ridge = side.links.get(facing)?.length ?? 0;
      return turnOf(side, facing) > Math.PI / 2 && ridge < 1.2 && span < 0.9 * Math.sqrt(areaOf(ring));
    }),
};

/** A steep slope, and above it a gentler one or a flat top. */
export const MANSARD: Query = {
  nodes: [
    { fits: ({ pitch }) => pitch > 50 * DEGREE },
    {
      fits: ({ pitch }) => pitch < 40 * DEGREE,
      edges: [[0, (link, top, side) => (isPitched(top) ? along(link, top, side) : link.kind === 'ridge')]],
    },
  ],
};

/** In both dormers, the first node is context: the slope that carries them. */
export const GABLED_DORMER: Query = {
  nodes: [
    host,
    { fits: isPitched, edges: [[0, standsOn]] },
    {
      fits: isPitched,
      edges: [
        [0, standsOn],
        [1, opposite],
      ],
    },
  ],
  fits: ([roof, cheek]) => Math.abs(turnOf(roof, cheek) - Math.PI / 2) < SLACK,
};

export const SHED_DORMER: Query = {
  nodes: [host, { fits: ({ area }) => area > 1, edges: [[0, standsOn]] }],
  fits: ([roof, top]) => top.pitch < roof.pitch - 10 * DEGREE && (!isPitched(top) || turnOf(roof, top) < SLACK),
};
