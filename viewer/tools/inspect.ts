import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import { attributeList } from '../ui/attribute-list.ts';
import { buildingName } from '../ui/building-name.ts';
import { byId } from '../ui/dom.ts';

/** Shows the selected building's attributes. They come from the server, because tiles may carry few or none. */
export function inspectSelection({ city, selection, link }: ViewerContext): void {
  byId('building-close').addEventListener('click', () => selection.clear());
  byId('building-edit').addEventListener('click', () => {
    const query = new URLSearchParams({ city: city.name, building: selection.id ?? '' });
    // The fragment holds the view, which the editor hands back.
    location.assign(`editor?${query}${new URL(link.url).hash}`);
  });

  selection.onChange(async (id) => {
    byId('building').hidden = id === undefined;
    if (id === undefined) return;
    const show = (name: string, note: string, ...details: Node[]): void => {
      if (selection.id !== id) return;
      byId('building-name').textContent = name;
      byId('building-id').textContent = id;
      byId('building-note').textContent = note;
      byId('building-attributes').replaceChildren(...details);
    };

    show('', 'Loading…');
    try {
      const { attributes, bounds } = await city.building(id);
      const height = `${(bounds.top - bounds.base).toFixed(1)} m tall`;
      if (Object.keys(attributes).length > 0) show(buildingName(attributes), height, attributeList(attributes));
      else show('', `${height} · no attributes`);
    } catch (error) {
      show('', messageOf(error));
    }
  });
}
