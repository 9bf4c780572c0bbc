import type { AttributeValue } from '../../tiler/model/attributes.ts';
import type { ViewerContext } from '../context.ts';
import { byId, element } from '../ui/dom.ts';
import { colouringSection } from './colouring.ts';
import { filterSection } from './filter.ts';
import { legendOf } from './legend.ts';
import { colourLook, filterLook } from './looks.ts';
import { FeatureMembers } from './members.ts';

const TOOL = {
  id: 'themes',
  label: 'Colour and filter',
  icon: 'M10 2.5c3 3.6 5.5 6.4 5.5 9.5a5.5 5.5 0 0 1-11 0C4.5 8.9 7 6.1 10 2.5zM7.5 12a2.5 2.5 0 0 0 2.5 2.5',
};

/** Colours the city by an attribute, and hides what fails a filter, at every level of detail. */
export function addThemes(context: ViewerContext): void {
  const { looks, toolbox } = context;
  const members = new FeatureMembers(context.city, setLooks);
  const colouring = colouringSection(context, show);
  const filter = filterSection(context, show);

  const [title, legend] = [element('h3'), element('div')];
  const [legendSlot, statusSlot] = [element('div'), element('div')];
  const panel = toolbox.add(TOOL, colouring.control, legendSlot, element('hr'), ...filter.controls, statusSlot);
  const card = Object.assign(element('aside'), { id: 'legend', className: 'card', ariaLabel: 'Legend' });
  byId('panels').before(card);

  /** Hidden buildings count neither in the legend nor in the colour of their block. */
  function readValue(id: string): AttributeValue {
    return isShown(id) ? (colouring.theme()?.values.get(id) ?? null) : null;
  }

  function isShown(id: string): boolean {
    return filter.matches()?.has(id) ?? true;
  }

  function setLooks(): void {
    const theme = colouring.theme();
    looks.set('theme', theme && colourLook(members, theme.scale, readValue));
    looks.set('filter', filter.matches() && filterLook(members, isShown));
  }

  function show(): void {
    const theme = colouring.theme();
    title.textContent = theme?.title ?? '';
    legend.replaceChildren(theme ? legendOf(theme.scale, [...theme.values.keys()].filter(isShown).map(readValue)) : '');
    panel.setInUse(Boolean(theme ?? filter.matches()));
    setLooks();
  }

  function placeLegend(): void {
    if (panel.isOpen) {
      legendSlot.append(legend, colouring.status);
      statusSlot.append(filter.status);
      card.replaceChildren();
    } else {
      card.replaceChildren(title, legend, colouring.status, filter.status);
    }
  }

  placeLegend();
  panel.onToggle(placeLegend);
  context.revisionListeners.push(() => {
    members.refresh();
    colouring.reload();
    filter.reload();
  });
}
