import { Color } from 'cesium';
import type { ViewerContext } from '../context.ts';

const HIGHLIGHT = new Color(0.05, 0.36, 1);

export function highlightSelection({ looks, selection }: ViewerContext): void {
  selection.onChange((id) => {
    if (id === undefined) looks.set('selection', undefined);
    else looks.set('selection', { colourOf: (feature) => (feature.getProperty('id') === id ? HIGHLIGHT : undefined) });
  });
}
