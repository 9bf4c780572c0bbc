import { isElement, partsOfFacade } from '../../../tiler/grammar/derive/facade-parts.ts';
import type { Facade } from '../../../tiler/grammar/derive/facade-tree.ts';
import { type FacadeResult, RESULT_VERSION } from '../../../tiler/reconstruct/facade/result.ts';
import type { Size } from './draft.ts';

/** A facade whose photo shows just its wall, as if a reconstruction had been sure of it. */
export function resultOf(facade: Facade, photo: string, frame: Size): FacadeResult {
  const [across, down] = [frame.width / facade.width, frame.height / facade.height];
  const elements = partsOfFacade(facade.tree, facade.width, facade.height).flatMap(({ node, opening }) => {
    if (!isElement(node) || !opening) return [];
    const { x, y, width, height } = opening;
    const pixels = [x * across, (facade.height - y - height) * down, width * across, height * down].map(Math.round);
    return { type: node.kind, x: pixels[0], y: pixels[1], width: pixels[2], height: pixels[3] };
  });
  const wall = { x: 0, y: 0, ...frame };
  return {
    version: RESULT_VERSION,
    photo,
    frame,
    confidence: 1,
    warnings: [],
    facade,
    wall,
    scaleEstimated: false,
    elements,
  };
}
