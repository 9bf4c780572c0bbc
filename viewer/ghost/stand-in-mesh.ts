import { BoundingSphere, Cartesian3 } from 'cesium';
import type { TableRow } from '../../src/server/api.ts';
import { metresPerDegree } from '../../tiler/geo/ellipsoid.ts';
import { simplifyRing } from '../../tiler/geometry/simplify.ts';
import { pointsOf, triangulate } from '../../tiler/geometry/triangulate.ts';
import { longitudeNear } from '../../tiler/model/bounds.ts';

/** A vertex is x, y and z from its batch's centre, then its building's index, least size and greatest size. */
export const VERTEX_LENGTH = 6;

/** Buildings are merged into blocks where a pixel is larger than this. */
const OUTLINE_METRES = 1.5;

/** A building, and the least and the greatest side of the box around it, in metres. */
export interface Member {
  row: TableRow;
  least: number;
  greatest: number;
}

/** Buildings that are culled and drawn together, the largest first. */
export interface Batch {
  members: Member[];
  sphere: BoundingSphere;
}

export function batchOf(rows: TableRow[]): Batch {
  const members = rows.map(measure).sort((a, b) => b.greatest - a.greatest);
  const sphere = BoundingSphere.fromPoints(rows.map(topOf));
  sphere.radius += 1.5 * members[0].greatest;
  return { members, sphere };
}

/** Metres. Each grid's cells halve those of the one before. */
const DOT_CELLS = [512, 256, 128, 64, 32, 16, 8];

/**
 * One vertex a building, on its top. Dots that would cover each other need not all be drawn, so they are ordered for
 * `countAt` of them to hold the smallest building of every cell of a grid no coarser than that many metres.
 */
export function dotsOf({ members, sphere }: Batch): { vertices: Float32Array; countAt(metres: number): number } {
  const dots = members.map((member, i) => vertexOf(topOf(member.row), sphere, member, i)).reverse();
  const ordered = new Set<number[]>();
  const counts = DOT_CELLS.map((size) => {
    const cells = new Set<number>();
    for (const dot of dots) {
      const [x, y, z] = [Math.floor(dot[0] / size), Math.floor(dot[1] / size), Math.floor(dot[2] / size)];
      const cell = (x * 2 ** 17 + y) * 2 ** 17 + z;
      if (!cells.has(cell)) ordered.add(dot);
      cells.add(cell);
    }
    return ordered.size;
  });
  return {
    vertices: new Float32Array([...new Set([...ordered, ...dots])].flat()),
    countAt: (metres) => counts[DOT_CELLS.findIndex((size) => size <= metres)] ?? dots.length,
  };
}

/** The buildings' tiers as closed prisms. `ends` counts the indices up to each building's last. */
export function prismsOf({ members, sphere }: Batch): { vertices: Float32Array; indices: Uint32Array; ends: number[] } {
  const vertices: number[] = [];
  const indices: number[] = [];
  const ends = members.map((member, index) => {
    const { lon, lat, tiers = [] } = member.row;
    const [east, north] = metresPerDegree(lat);
    for (const { polygon: degrees, base, top } of tiers) {
      const polygon = degrees.map((ring) => simplified(inMetres(ring, member.row)));
      // Corner i has vertex first + 2i at the base, and the next one at the top.
      const first = vertices.length / VERTEX_LENGTH;
      const plan = pointsOf(polygon);
      for (let i = 0; i < plan.length; i += 2) {
        for (const height of [base, top]) {
          const point = Cartesian3.fromDegrees(lon + plan[i] / east, lat + plan[i + 1] / north, height);
          vertices.push(...vertexOf(point, sphere, member, index));
        }
      }
      let start = first;
      for (const { length } of polygon) {
        for (let i = 0; i < length; i += 2) {
          const [a, b] = [start + i, start + ((i + 2) % length)];
          indices.push(a, b, b + 1, a, b + 1, a + 1);
        }
        start += length;
      }
      const cap = triangulate(polygon);
      for (const corner of cap) indices.push(first + 2 * corner + 1);
      if (base > member.row.ground + 1) for (const corner of cap.reverse()) indices.push(first + 2 * corner);
    }
    return indices.length;
  });
  return { vertices: new Float32Array(vertices), indices: new Uint32Array(indices), ends };
}

function topOf({ lon, lat, ground, height }: TableRow): Cartesian3 {
  return Cartesian3.fromDegrees(lon, lat, ground + height);
}

function vertexOf(point: Cartesian3, { center }: BoundingSphere, member: Member, index: number): number[] {
  return [point.x - center.x, point.y - center.y, point.z - center.z, index, member.least, member.greatest];
}

function inMetres(ring: number[], { lon, lat }: TableRow): number[] {
  const [east, north] = metresPerDegree(lat);
  return ring.map((degrees, i) => (i % 2 ? (degrees - lat) * north : (longitudeNear(degrees, lon) - lon) * east));
}

function simplified(ring: number[]): number[] {
  const fewer = simplifyRing(ring, OUTLINE_METRES);
  return fewer.length < 8 ? ring : fewer;
}

function measure(row: TableRow): Member {
  // The row's place is the middle of its bounds.
  const sides = [0, 0, row.height];
  for (const { polygon } of row.tiers ?? []) {
    for (const [i, metres] of inMetres(polygon[0], row).entries()) {
      sides[i % 2] = Math.max(sides[i % 2], 2 * Math.abs(metres));
    }
  }
  return { row, least: Math.min(...sides), greatest: Math.max(...sides) };
}
