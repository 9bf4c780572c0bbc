import { readFileSync } from 'node:fs';
import type { Random } from '../../../tiler/generate/random.ts';
import { cross, length, normalize, pointAt, subtract, type Vector3 } from '../../../tiler/geometry/vector.ts';
import { boxOf } from '../../../tiler/reconstruct/points/scan.ts';

export interface TestMesh {
  positions: number[];
  triangles: number[];
}

/** For plain files of `v` and `f` lines. It shares nothing with the product's reader. */
export function loadObj(path: string): TestMesh {
  const lines = readFileSync(path, 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const numbers = (keyword: string) =>
    lines.flatMap(([first, ...rest]) => (first === keyword ? rest.map(Number.parseFloat) : []));
  return { positions: numbers('v'), triangles: numbers('f').map((index) => index - 1) };
}

export function objOf({ positions, triangles }: TestMesh): string {
  const lines = (keyword: string, values: number[]) =>
    Array.from({ length: values.length / 3 }, (_, i) => `${keyword} ${pointAt(values, i).join(' ')}\n`).join('');
  return (
    lines('v', positions) +
    lines(
      'f',
      triangles.map((index) => index + 1),
    )
  );
}

/** A generated horn with an oval section, 2 high, that curves by `bend` radians over its length. */
export function horn(bend: number, rings = 30, sides = 16): TestMesh {
  const mesh: TestMesh = { positions: [], triangles: [] };
  const curvature = bend / 2 || 1e-9;
  for (let ring = 0; ring <= rings; ring++) {
    const along = (1 - Math.cos((Math.PI * ring) / rings)) / 2;
    const radius = (0.3 - 0.15 * along) * Math.sin((Math.PI * ring) / rings) ** 0.5;
    for (let side = 0; side < sides; side++) {
      const [around, turn] = [(2 * Math.PI * side) / sides, 2 * curvature * along];
      const arm = 1 / curvature - radius * Math.cos(around);
      mesh.positions.push(1 / curvature - arm * Math.cos(turn), arm * Math.sin(turn), 0.6 * radius * Math.sin(around));
      const [a, b] = [ring * sides + side, ring * sides + ((side + 1) % sides)];
      if (ring < rings) mesh.triangles.push(a, a + sides, b, b, a + sides, b + sides);
    }
  }
  return mesh;
}

/**
 * What a poor scanner makes of a mesh: new points at random, a ball of them missing, a tenth more as outliers
 * with random normals, and all shuffled. Each row is a position and a normal.
 */
export function capture({ positions, triangles }: TestMesh, count: number, random: Random, hole?: Vector3): number[][] {
  const { min, max, diagonal } = boxOf(positions);
  const faces = Array.from({ length: triangles.length / 3 }, (_, t) => {
    const [a, b, c] = pointAt(triangles, t).map((index) => pointAt(positions, index));
    return { a, b, c, normal: cross(subtract(b, a), subtract(c, a)) };
  });
  const total = faces.reduce((sum, { normal }) => sum + length(normal), 0);
  const missing = hole ?? pointAt(positions, random.integer(0, positions.length / 3 - 1));
  const rows: number[][] = [];
  for (const { a, b, c, normal } of faces) {
    for (let left = (count * length(normal)) / total + random.between(0, 1); left >= 1; left--) {
      const [u, v] = [random.between(0, 1), random.between(0, 1)].sort((x, y) => x - y);
      const point = a.map((value, axis) => u * value + (v - u) * b[axis] + (1 - v) * c[axis]) as Vector3;
      if (length(subtract(point, missing)) > 0.1 * diagonal) rows.push([...point, ...normalize(normal)]);
    }
  }
  for (let left = Math.round(rows.length / 10); left > 0; left--) {
    const normal = normalize([random.within(1), random.within(1), random.within(1)]);
    rows.push([...min.map((least, axis) => random.between(least, max[axis])), ...normal]);
  }
  return rows
    .map((row) => ({ row, lot: random.between(0, 1) }))
    .sort((a, b) => a.lot - b.lot)
    .map(({ row }) => row);
}

export function plyOf(rows: number[][], withNormals: boolean): Buffer {
  const names = ['x', 'y', 'z', 'nx', 'ny', 'nz'].slice(0, withNormals ? 6 : 3);
  const properties = names.map((name) => `property double ${name}\n`).join('');
  const header = `ply\nformat binary_little_endian 1.0\nelement vertex ${rows.length}\n${properties}end_header\n`;
  const values = Float64Array.from(rows.flatMap((row) => row.slice(0, names.length)));
  return Buffer.concat([Buffer.from(header), Buffer.from(values.buffer)]);
}

/** From each vertex of one shape to the same vertex of another. */
export function distances(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
  return Array.from({ length: b.length / 3 }, (_, i) => length(subtract(pointAt(a, i), pointAt(b, i))));
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Adds a generated motion to an upright figure: it bends at the waist, turns 14 degrees a frame, and travels. */
export function swayed(frames: TestMesh[]): TestMesh[] {
  const { centre, diagonal } = boxOf(frames[0].positions);
  const turned = (a: number, b: number, angle: number) => [
    a * Math.cos(angle) - b * Math.sin(angle),
    a * Math.sin(angle) + b * Math.cos(angle),
  ];
  return frames.map(({ positions, triangles }, frame) => {
    const points = Array.from({ length: positions.length / 3 }, (_, i) => {
      const [x, y, z] = pointAt(positions, i).map((value, axis) => value - centre[axis]);
      const above = Math.min(Math.max(y / (0.2 * diagonal), 0), 1);
      const [side, up] = turned(x, y, 0.7 * Math.sin(0.6 * frame) * above * above * (3 - 2 * above));
      const [right, front] = turned(side, z, 0.25 * frame);
      return [right + 0.02 * diagonal * frame, up, front];
    });
    return { positions: points.flat(), triangles };
  });
}
