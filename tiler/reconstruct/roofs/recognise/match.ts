// Schnabel, Wessel, Wahl and Klein, "Shape recognition in 3D point-clouds" (2008): a shape is a small graph with
// constraints on its nodes, its edges and the whole, and is found in the topology graph by backtracking.

import type { Link, Slope } from './topology.ts';

export interface QueryNode {
  fits(slope: Slope): boolean;
  /** Edges to earlier nodes. Every node but the first has one at least. */
  edges?: [node: number, fits: (link: Link, own: Slope, other: Slope) => boolean][];
  /** A match may lack it. Optional nodes come last. */
  isOptional?: boolean;
}

export interface Query {
  nodes: QueryNode[];
  /** The constraint on a whole match. */
  fits?(match: Slope[]): boolean;
}

/** Every match, as slopes in the order of the query's nodes. An optional node is left out only where nothing fits it. */
export function findMatches({ nodes, fits }: Query, slopes: Slope[]): Slope[][] {
  function extend(match: Slope[]): Slope[][] {
    const node = nodes[match.length];
    const whole = (): Slope[][] => (fits?.(match) === false ? [] : [match]);
    if (!node) return whole();
    const { edges = [] } = node;
    const candidates = edges.length ? [...match[edges[0][0]].links.keys()] : slopes;
    const isLinked = (slope: Slope): boolean =>
      edges.every(([other, fitsEdge]) => {
        const link = slope.links.get(match[other]);
        return link !== undefined && fitsEdge(link, slope, match[other]);
      });
    const found = candidates
      .filter((slope) => !match.includes(slope) && node.fits(slope) && isLinked(slope))
      .flatMap((slope) => extend([...match, slope]));
    return found.length === 0 && node.isOptional ? whole() : found;
  }
  return extend([]);
}
