import { Color } from 'cesium';
import type { ViewerContext } from '../context.ts';
import type { Level } from '../state/selection.ts';

/** Red, green and blue bytes in linear light: teal, blue and orange. */
export const LEVEL_COLOURS: Record<Level, [number, number, number]> = {
  1: [15, 150, 125],
  2: [13, 92, 255],
  3: [255, 62, 6],
};

export function highlightSelection({ looks, selection }: ViewerContext): void {
  const scratch = new Color();
  selection.onGroupsChange(() => {
    const { levels } = selection;
    if (levels.size === 0) return looks.set('selection', undefined);
    looks.set('selection', {
      colourOf: (feature) => {
        const level = levels.get(feature.getProperty('id'));
        return level && Color.fromBytes(...LEVEL_COLOURS[level], 255, scratch);
      },
    });
  });
}
