import type { SearchBody } from '../../src/server/api.ts';
import { padBounds } from '../../tiler/geo/local-frame.ts';
import { messageOf } from '../../tiler/model/errors.ts';
import { QUERY_LIMITS } from '../../tiler/query/limits.ts';
import type { ViewerContext } from '../context.ts';
import { flyTo, viewOf } from '../scene/camera.ts';
import { Combobox, type Suggestion } from '../ui/combobox.ts';
import { byId } from '../ui/dom.ts';

type Found = SearchBody['buildings'][number];

const TYPING_PAUSE_MS = 150;
/** Of its surroundings, shown with a building that was found. */
const MARGIN_METRES = 20;

/** Finds buildings as the user types, then selects the chosen one and flies to it. */
export function addSearch({ city, selection, widget: { camera } }: ViewerContext): void {
  const box = byId('search') as HTMLInputElement;
  const combobox = new Combobox(box, byId('search-results'));
  let pending: AbortController | undefined;

  function suggestionOf({ id, name, address, bounds }: Found): Suggestion {
    const [title = id, ...details] = [name, address, id].filter(Boolean);
    const onChoose = (): void => {
      box.value = title;
      selection.set(id);
      const { base, top } = bounds;
      flyTo(camera, viewOf({ ...padBounds(bounds, MARGIN_METRES), base, top }, camera));
    };
    return { title, detail: details.join(' · '), onChoose };
  }

  box.maxLength = QUERY_LIMITS.text;
  box.hidden = false;
  box.addEventListener('input', async () => {
    pending?.abort();
    const text = box.value.trim();
    if (!text) return combobox.show([]);
    pending = new AbortController();
    const { signal } = pending;
    combobox.expectMore();
    try {
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
      const { buildings } = await city.search(text, signal);
      if (!signal.aborted) combobox.show(buildings.map(suggestionOf), 'No building has that name, address or id.');
    } catch (error) {
      if (!signal.aborted) combobox.show([], messageOf(error));
    }
  });
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || (event.target as Element).matches('input, select, textarea')) return;
    event.preventDefault();
    box.select();
    box.focus();
  });
}
