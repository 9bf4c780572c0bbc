import type { FacadeTree } from '../../../tiler/grammar/derive/facade-tree.ts';
import { toMillimetre, toSize } from './measures.ts';

/** The tree for a region so many times as wide and as high. Depths stay. */
export function stretched(node: FacadeTree, across: number, up: number): FacadeTree {
  const inner = (tree: FacadeTree): FacadeTree => stretched(tree, across, up);
  switch (node.kind) {
    case 'wall':
      return node;
    case 'band':
    case 'repetition':
      return { ...node, tree: inner(node.tree) };
    case 'groundRow':
      return { ...node, height: toSize(node.height * up), ground: inner(node.ground), upper: inner(node.upper) };
    case 'symmetry': {
      const middle = node.middle && { width: toSize(node.middle.width * across), tree: inner(node.middle.tree) };
      return { ...node, side: inner(node.side), ...(middle && { middle }) };
    }
    case 'grid':
      return { ...node, cells: node.cells.map(inner) };
    default:
      return {
        ...node,
        width: toSize(node.width * across),
        height: toSize(node.height * up),
        ...(node.left && { left: toMillimetre(node.left * across) }),
        ...(node.sill && { sill: toMillimetre(node.sill * up) }),
      };
  }
}
