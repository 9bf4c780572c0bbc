import { type FacadeBox, type FacadePart, isElement } from '../../../tiler/grammar/derive/facade-parts.ts';
import type { FacadeElement, FacadeTree } from '../../../tiler/grammar/derive/facade-tree.ts';
import { type Grid, type GridAxis, lengthsIn } from './grids.ts';
import { clamp, LEAST_SIZE, sum, toMillimetre, toSize } from './measures.ts';
import type { Path } from './paths.ts';
import { sideWidth } from './unfold.ts';

/** A line, or a whole opening, that can be dragged. It changes a node, and so every occurrence of that node. */
export interface Handle {
  label: string;
  path: Path;
  /** The way it moves. */
  axis: 'x' | 'y' | 'both';
  /** Where it is on the facade. A line has no width, or no height. */
  box: FacadeBox;
  /** The node after a drag by so many metres of the facade. */
  moved(right: number, up: number): FacadeTree;
}

/** The split lines of one part, or the edges of its opening. */
export function handlesOf(part: FacadePart): Handle[] {
  const { node, width, height } = part;
  if (isElement(node) && part.opening) return openingHandles(part, node, part.opening);
  if (node.kind === 'grid') return [...gridLines(part, node, 'columns'), ...gridLines(part, node, 'rows')];
  if (node.kind === 'groundRow') {
    const top = Math.min(node.height, height);
    const moved = (by: number): FacadeTree => ({
      ...node,
      height: toSize(clamp(top + by, LEAST_SIZE, height - LEAST_SIZE)),
    });
    return [line(part, 'Top of the ground floor', 'y', top, moved)];
  }
  if (node.kind !== 'symmetry' || !node.middle) return [];
  const { tree } = node.middle;
  const side = sideWidth(node, width);
  const narrowed = (by: number): FacadeTree => ({
    ...node,
    middle: { tree, width: toSize(clamp(width - 2 * (side + by), LEAST_SIZE, width - 2 * LEAST_SIZE)) },
  });
  return [
    line(part, 'Start of the middle', 'x', side, narrowed),
    line(part, 'End of the middle', 'x', width - side, (by) => narrowed(-by)),
  ];
}

/** `at`, and what `moved` is given, run in the node's own direction, which a mirror turns round. */
function line(part: FacadePart, label: string, axis: 'x' | 'y', at: number, moved: (by: number) => FacadeTree): Handle {
  const { path, x, y, width, height, mirrored } = part;
  if (axis === 'y') return { label, path, axis, box: { x, y: y + at, width, height: 0 }, moved: (_, up) => moved(up) };
  const box = { x: x + (mirrored ? width - at : at), y, width: 0, height };
  return { label, path, axis, box, moved: (right) => moved(mirrored ? -right : right) };
}

function gridLines(part: FacadePart, grid: Grid, axis: GridAxis): Handle[] {
  const lengths = lengthsIn(part, grid, axis);
  return lengths.slice(1).map((next, i) => {
    const label = `Line between ${axis} ${i + 1} and ${i + 2}`;
    return line(part, label, axis === 'rows' ? 'y' : 'x', sum(lengths.slice(0, i + 1)), (by) => {
      const step = clamp(by, Math.min(LEAST_SIZE - lengths[i], 0), Math.max(next - LEAST_SIZE, 0));
      return { ...grid, [axis]: lengths.toSpliced(i, 2, lengths[i] + step, next - step).map(toSize) };
    });
  });
}

function openingHandles(cell: FacadePart, node: FacadeElement, opening: FacadeBox): Handle[] {
  const { width, height } = opening;
  const { left, sill } = offsetsOf(cell, opening);
  const across = (from: number, to: number): FacadeElement => ({
    ...node,
    left: toMillimetre(from),
    width: toSize(to - from),
  });
  const up = (from: number, to: number): FacadeElement => ({
    ...node,
    sill: toMillimetre(from),
    height: toSize(to - from),
  });
  const frame = { ...cell, ...opening };
  const [first, last] = cell.mirrored ? ['Right', 'Left'] : ['Left', 'Right'];
  const [right, top] = [left + width, sill + height];
  const whole: Handle = {
    label: `The whole ${node.kind}`,
    path: cell.path,
    axis: 'both',
    box: opening,
    moved: (x, y) => ({
      ...node,
      ...(x && { left: toMillimetre(clamp(left + (cell.mirrored ? -x : x), 0, cell.width - width)) }),
      ...(y && { sill: toMillimetre(clamp(sill + y, 0, cell.height - height)) }),
    }),
  };
  return [
    whole,
    line(frame, `${first} edge`, 'x', 0, (by) => across(clamp(left + by, 0, right - LEAST_SIZE), right)),
    line(frame, `${last} edge`, 'x', width, (by) => across(left, clamp(right + by, left + LEAST_SIZE, cell.width))),
    line(frame, 'Lower edge', 'y', 0, (by) => up(clamp(sill + by, 0, top - LEAST_SIZE), top)),
    line(frame, 'Upper edge', 'y', height, (by) => up(sill, clamp(top + by, sill + LEAST_SIZE, cell.height))),
  ];
}

/** Where an opening lies in its cell, whether or not its node says so. */
export function offsetsOf(cell: FacadePart, { x, y, width }: FacadeBox): { left: number; sill: number } {
  return {
    left: Math.max(cell.mirrored ? cell.x + cell.width - x - width : x - cell.x, 0),
    sill: Math.max(y - cell.y, 0),
  };
}
