import * as z from 'zod/mini';
import { messageOf } from '../../tiler/model/errors.ts';
import { QUERY_LIMITS } from '../../tiler/query/limits.ts';
import type { ViewerContext } from '../context.ts';
import { Overlay } from '../scene/overlay.ts';
import { groundAt, type Place, pointOf } from '../scene/places.ts';
import { placeSchema } from '../state/schemas.ts';
import { trace } from '../tools/trace.ts';
import { button, note, row } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { download } from '../ui/download.ts';
import { showMessage } from '../ui/status.ts';
import { formatNumber } from '../ui/units.ts';
import { reportOf } from './report.ts';
import { buildingsSheet, totalsSheet } from './sheets.ts';
import { Tally, type Totals } from './totals.ts';

const ICON = 'M4 6l8-3 5 6-3 8-10-2z';
const INVITATION = 'Draw an outline to add up the buildings whose middles lie inside it.';

const cornersSchema = z.array(placeSchema).check(z.minLength(3), z.maxLength(QUERY_LIMITS.corners));

/** An outline that the user draws, the totals of the buildings in it, and their export. */
export function addDistrict(context: ViewerContext): void {
  const { widget, city, link, pointer, selection, toolbox } = context;
  const overlay = new Overlay(widget.scene, 'district');
  let corners: Place[] = [];
  let counting: AbortController | undefined;

  const status = note();
  const report = Object.assign(element('div'), { id: 'district-report', className: 'stack' });
  const select = button('Select', () => selection.add({ query: { polygon: polygon() }, label: 'District' }));
  const clear = button('Clear', () => keep([]));
  const panel = toolbox.add(
    { id: 'district', label: 'District totals', icon: ICON },
    row(button('Draw', draw, 'primary'), select, clear),
    status,
    report,
  );

  const polygon = (): number[] => corners.flatMap((place) => place.slice(0, 2));
  const outline = (places: Place[]): void => overlay.show([{ points: places.map(pointOf), isClosed: true }]);

  function draw(): void {
    trace(pointer, {
      hint: "Click the district's corners.",
      locate: (pixel) => groundAt(widget.scene, pixel),
      most: QUERY_LIMITS.corners,
      onChange: outline,
      onEnd(places) {
        if (places && places.length >= 3) return keep(places);
        outline(corners);
        if (places) status.textContent = 'A district needs three corners or more.';
      },
    });
  }

  function keep(places: Place[]): void {
    corners = places;
    outline(corners);
    select.disabled = clear.disabled = !corners.length;
    panel.setInUse(corners.length > 0);
    link.write('district', corners.length ? corners : undefined);
    void count();
  }

  async function count(): Promise<void> {
    counting?.abort();
    report.replaceChildren();
    status.textContent = corners.length ? 'Counting…' : INVITATION;
    if (!corners.length) return;
    counting = new AbortController();
    const { signal } = counting;
    const tally = new Tally(polygon());
    try {
      for await (const rows of city.table({ polygon: polygon() }, { extras: ['measures'], signal })) {
        signal.throwIfAborted();
        tally.add(rows);
        status.textContent = `Counting… ${formatNumber(tally.buildings)}`;
      }
      const totals = tally.totals();
      status.textContent = '';
      report.replaceChildren(...reportOf(totals), exportsOf(totals));
    } catch (error) {
      if (signal.aborted) return;
      status.textContent = messageOf(error);
      report.replaceChildren(button('Try again', count));
    }
  }

  function exportsOf(totals: Totals): HTMLElement {
    const buildings = button('Buildings CSV', async () => {
      buildings.disabled = true;
      const attributes = context.manifest.columns.map(({ name }) => name);
      await buildingsSheet(city, polygon(), attributes).then(
        (sheet) => download(`${city.name}-district-buildings.csv`, sheet),
        (error) => showMessage(messageOf(error)),
      );
      buildings.disabled = false;
    });
    return row(
      button('Totals CSV', () => download(`${city.name}-district-totals.csv`, totalsSheet(totals))),
      buildings,
    );
  }

  context.revisionListeners.push(count);
  keep(link.read('district', cornersSchema) ?? []);
}
