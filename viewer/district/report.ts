import { note } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { figureList } from '../ui/figures.ts';
import { formatArea, formatNumber } from '../ui/units.ts';
import type { Bin, Totals } from './totals.ts';

export function reportOf({ area, buildings, footprint, floorArea, estimated, histogram }: Totals): HTMLElement[] {
  const figures = figureList([
    ['Buildings', formatNumber(buildings)],
    ['District area', formatArea(area)],
    ['Footprint', formatArea(footprint)],
    ['Floor area', formatArea(floorArea)],
    ['Site coverage', `${formatNumber(area && (100 * footprint) / area)} %`],
    ['Floor area ratio', formatNumber(area && floorArea / area, 2)],
  ]);
  if (!buildings) return [figures];
  const share = estimated === buildings ? 'all' : formatNumber(estimated);
  const caveat = estimated ? `Storeys are estimated from the height for ${share} of them.` : '';
  return [figures, note(caveat), chartOf(histogram)];
}

function chartOf(bins: Bin[]): HTMLElement {
  const most = Math.max(...bins.map(({ buildings }) => buildings));
  const columns = bins.map(({ from, below, buildings }) => {
    const bar = element('i');
    bar.style.height = `${buildings && Math.max((100 * buildings) / most, 2)}%`;
    const range = below === undefined ? `${from} m and more` : `${from} to ${below} m`;
    const title = `${range}: ${formatNumber(buildings)}`;
    const tick = element('span', below === undefined ? `${from}+` : String(from));
    return Object.assign(element('li', element('div', bar), tick), { title, ariaLabel: title });
  });
  const chart = element('figure', element('figcaption', 'Buildings by height in metres'), element('ol', ...columns));
  return Object.assign(chart, { className: 'histogram' });
}
