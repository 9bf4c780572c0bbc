import { element } from './dom.ts';

/** Named figures, one to a line. */
export function figureList(figures: [name: string, value: string][]): HTMLElement {
  const lines = figures.map(([name, value]) => element('div', element('dt', name), element('dd', value)));
  return Object.assign(element('dl', ...lines), { className: 'figures' });
}
