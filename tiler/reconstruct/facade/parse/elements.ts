import { isElement, partsOfFacade } from '../../../grammar/derive/facade-parts.ts';
import type { FacadeElement } from '../../../grammar/derive/facade-tree.ts';
import type { Parse, PixelBox } from './parse.ts';

export interface ParsedElement extends PixelBox {
  type: FacadeElement['kind'];
}

/** The windows, doors and shops of a parse's tree, in the pixels of its picture. */
export function elementsOf({ facade, wall }: Pick<Parse, 'facade' | 'wall'>): ParsedElement[] {
  const [across, down] = [wall.width / facade.width, wall.height / facade.height];
  const round = (pixels: number): number => Math.round(pixels * 10) / 10;
  return partsOfFacade(facade.tree, facade.width, facade.height).flatMap(({ node, opening }) =>
    opening && isElement(node)
      ? {
          type: node.kind,
          x: round(wall.x + opening.x * across),
          y: round(wall.y + (facade.height - opening.y - opening.height) * down),
          width: round(opening.width * across),
          height: round(opening.height * down),
        }
      : [],
  );
}
