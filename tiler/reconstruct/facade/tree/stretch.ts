import { isElement } from '../../../grammar/derive/facade-parts.ts';
import type { Facade, FacadeTree } from '../../../grammar/derive/facade-tree.ts';
import { toCentimetre } from '../statistics.ts';
import { mapChildren } from './floors.ts';

/** The same facade at another size. */
export function stretched(facade: Facade, width: number, height: number): Facade {
  const across = (metres: number): number => toCentimetre((metres * width) / facade.width) || metres;
  const up = (metres: number): number => toCentimetre((metres * height) / facade.height) || metres;
  const stretch = (given: FacadeTree): FacadeTree => {
    const node = mapChildren(given, stretch);
    if (node.kind === 'groundRow') return { ...node, height: up(node.height) };
    if (node.kind === 'symmetry' && node.middle)
      return { ...node, middle: { ...node.middle, width: across(node.middle.width) } };
    if (!isElement(node)) return node;
    const { left, sill } = node;
    return {
      ...node,
      width: across(node.width),
      height: up(node.height),
      left: left && across(left),
      sill: sill && up(sill),
    };
  };
  return { ...facade, width, height, tree: stretch(facade.tree) };
}
