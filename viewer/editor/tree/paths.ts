import type { FacadeBox, FacadePart } from '../../../tiler/grammar/derive/facade-parts.ts';
import type { FacadeTree } from '../../../tiler/grammar/derive/facade-tree.ts';

export type Path = FacadePart['path'];

export interface Point {
  x: number;
  y: number;
}

/** A node by its path, and one of its occurrences by a point in it. It outlasts edits. */
export interface Selection extends Point {
  path: Path;
}

/** A copy with another node at `path`. It shares all that lies off the path. */
export function replaceAt(tree: FacadeTree, path: Path, node: FacadeTree): FacadeTree {
  const within = (value: unknown, depth: number): unknown => {
    if (depth === path.length) return node;
    const key = path[depth];
    const inner = within((value as Record<string, unknown>)[key], depth + 1);
    return Array.isArray(value) ? value.with(key as number, inner) : { ...(value as object), [key]: inner };
  };
  return within(tree, 0) as FacadeTree;
}

export function leadsTo(start: Path, path: Path): boolean {
  return start.every((key, i) => key === path[i]);
}

export function occurrencesOf(parts: FacadePart[], path: Path): FacadePart[] {
  return parts.filter((part) => part.path.length === path.length && leadsTo(path, part.path));
}

export function selectionOf({ path, x, y, width, height }: FacadePart): Selection {
  return { path, x: x + width / 2, y: y + height / 2 };
}

/** The innermost part at a point. */
export function partAt(parts: FacadePart[], point: Point): FacadePart {
  return parts.findLast((part) => !distanceTo(part, point)) ?? parts[0];
}

/** If an edit has removed the selected node, the selection passes to what is now in its place. */
export function findSelected(parts: FacadePart[], selection: Selection): FacadePart {
  const occurrences = occurrencesOf(parts, selection.path);
  if (!occurrences.length) return partAt(parts, selection);
  return occurrences.reduce((a, b) => (distanceTo(b, selection) < distanceTo(a, selection) ? b : a));
}

/** The parts around one of `parts`, from the whole facade down to that part itself. */
export function lineageOf(parts: FacadePart[], part: FacadePart): FacadePart[] {
  const lineage = [part];
  for (let i = parts.indexOf(part) - 1; i >= 0; i--) {
    if (parts[i].path.length < lineage[0].path.length && leadsTo(parts[i].path, part.path)) lineage.unshift(parts[i]);
  }
  return lineage;
}

function distanceTo({ x, y, width, height }: FacadeBox, point: Point): number {
  return Math.max(x - point.x, point.x - x - width, y - point.y, point.y - y - height, 0);
}
