import type { AttributeValue } from '../../tiler/model/attributes.ts';
import { element } from '../ui/dom.ts';
import { formatNumber } from '../ui/units.ts';
import { MISSING, OTHER, type Scale, type Swatch, tally } from './scale.ts';

/** A line for each class, with the number of the values that fall into it. */
export function legendOf(scale: Scale, values: AttributeValue[]): HTMLElement {
  const counts = tally(values.map((value) => scale.swatchOf([value])));
  const leftovers = [OTHER, MISSING].filter((swatch) => counts.has(swatch));
  const lines = [...scale.swatches, ...leftovers].map((swatch) => lineOf(swatch, counts.get(swatch) ?? 0));
  return Object.assign(element('ul', ...lines), { className: 'legend' });
}

function lineOf(swatch: Swatch, count: number): HTMLElement {
  const patch = element('i');
  patch.style.background = `#${swatch.colour.toString(16).padStart(6, '0')}`;
  const label = Object.assign(element('span', swatch.label), { title: swatch.label });
  label.classList.toggle('absent', swatch === OTHER || swatch === MISSING);
  return element('li', patch, label, element('small', formatNumber(count)));
}
