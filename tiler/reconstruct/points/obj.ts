import { pointAt } from '../../geometry/vector.ts';
import type { ReadLog } from '../../model/read-log.ts';
import type { Input } from '../../read/input/input.ts';
import { colourOfShares } from '../../read/models/colour.ts';
import { ObjGeometry } from '../../read/models/obj/geometry.ts';
import { readStatements } from '../../read/models/obj/statements.ts';
import { normalizeAll, type Scan, type Warn } from './scan.ts';

export async function readObjGeometry(input: Input, warn: Warn): Promise<ObjGeometry> {
  const geometry = new ObjGeometry(warningsOnly(warn));
  for await (const statements of readStatements(input)) {
    for (const statement of statements) geometry.add(statement);
  }
  return geometry;
}

/** A file without faces pairs its normals with its vertices by their order. One with faces needs no normals. */
export function scanOfObj({ positions, normals, colours, groups }: ObjGeometry): Scan {
  const triangles = [...groups.values()].flatMap(({ corners }) => corners.filter((_, i) => i % 3 === 0));
  const hasNormals = triangles.length === 0 && normals.length === positions.length;
  const hasColours = colours.length === positions.length && !colours.some(Number.isNaN);
  const full = colours.some((value) => value >= 2) ? 255 : 1;
  const colourAt = (_: unknown, i: number): number => colourOfShares(pointAt(colours, i).map((value) => value / full));
  return {
    positions: Float64Array.from(positions),
    triangles: Uint32Array.from(triangles),
    normals: hasNormals ? normalizeAll(Float64Array.from(normals)) : undefined,
    colours: hasColours ? Array.from({ length: colours.length / 3 }, colourAt) : undefined,
  };
}

/** The readers of models also report on buildings, of which a scan has none. */
export function warningsOnly(warn: Warn): ReadLog {
  return { warn, skip() {}, leaveOut() {}, useField() {}, credit() {}, progress() {} };
}
