import { type FacadePart, isElement } from '../../../tiler/grammar/derive/facade-parts.ts';
import { FACADE_LIMITS, type FacadeTree } from '../../../tiler/grammar/derive/facade-tree.ts';
import { countOf, type GridAxis, recounted } from './grids.ts';
import { offsetsOf } from './handles.ts';
import { clamp, LEAST_SIZE, toMillimetre, toSize } from './measures.ts';
import { stretched } from './stretch.ts';
import { sideWidth } from './unfold.ts';

/** A number of a node that the user can set. A switch is 0 or 1. */
export interface Parameter {
  label: string;
  unit: 'metres' | 'count' | 'switch';
  /** Absent where the style decides. */
  value: number | undefined;
  /** The node with the nearest value that fits. */
  set(value: number): FacadeTree;
}

const MOST_PARTS = 100;

export function parametersOf(part: FacadePart): Parameter[] {
  const { node, width, height } = part;
  const length = (label: string, key: string, value: number | undefined, low: number, high: number): Parameter => ({
    label,
    unit: 'metres',
    value,
    set: (metres) => ({ ...node, [key]: toMillimetre(clamp(metres, low, high)) }),
  });

  if (isElement(node) && part.opening) {
    const { left, sill } = offsetsOf(part, part.opening);
    const { balcony, ...bare } = node;
    return [
      length('Width', 'width', node.width, LEAST_SIZE, width - (node.left ?? 0)),
      length('Height', 'height', node.height, LEAST_SIZE, height - (node.sill ?? 0)),
      length('Recess', 'depth', node.depth, 0, FACADE_LIMITS.relief),
      length(part.mirrored ? 'From right' : 'From left', 'left', left, 0, width - node.width),
      length('Sill', 'sill', sill, 0, height - node.height),
      ...(node.kind === 'window' ? [toggle('Balcony', balcony, (on) => (on ? { ...node, balcony: true } : bare))] : []),
    ];
  }
  switch (node.kind) {
    case 'band':
      return [
        length('Depth', 'depth', node.depth, 0, FACADE_LIMITS.relief),
        length('Height', 'height', node.height, LEAST_SIZE, height),
      ];
    case 'groundRow':
      return [length('Ground floor', 'height', node.height, LEAST_SIZE, height - LEAST_SIZE)];
    case 'repetition':
      return [
        count('Copies', node.count, (to) => ({ ...node, count: to, tree: stretched(node.tree, node.count / to, 1) })),
      ];
    case 'grid': {
      const lines = (label: string, axis: GridAxis): Parameter =>
        count(label, countOf(node, axis), (to) => recounted(node, axis, to));
      return [lines('Rows', 'rows'), lines('Columns', 'columns')];
    }
    case 'symmetry': {
      const set = (metres: number): FacadeTree => {
        const middle = {
          width: toSize(clamp(metres, LEAST_SIZE, width - 2 * LEAST_SIZE)),
          tree: node.middle?.tree ?? { kind: 'wall' },
        };
        return metres > 0 ? { ...node, middle } : { kind: 'symmetry', side: node.side };
      };
      return [{ label: 'Middle', unit: 'metres', value: width - 2 * sideWidth(node, width), set }];
    }
    default:
      return [];
  }
}

function count(label: string, value: number, set: (count: number) => FacadeTree): Parameter {
  return { label, unit: 'count', value, set: (to) => set(clamp(Math.round(to), 1, MOST_PARTS)) };
}

function toggle(label: string, isOn: boolean | undefined, set: (isOn: boolean) => FacadeTree): Parameter {
  return { label, unit: 'switch', value: isOn ? 1 : 0, set: (value) => set(value > 0) };
}
