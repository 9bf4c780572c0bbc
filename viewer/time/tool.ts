import * as z from 'zod/mini';
import type { ViewerContext } from '../context.ts';
import { choice, field, note } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { historySection } from './history.ts';
import { titleOf } from './labels.ts';
import { type Showing, showSeries } from './showing.ts';

const TOOL = { id: 'time', label: 'Time', icon: 'M10 2.5a7.5 7.5 0 100 15 7.5 7.5 0 000-15M10 6v4l3 2' };

/** The series that a city carries, on a timeline, and the city as it stood in another year. */
export function addTime(context: ViewerContext): void {
  const { link, selection, toolbox } = context;
  let showing: Showing | undefined;
  let isInOtherYear = false;

  const chooser = Object.assign(
    choice([], () => open(chooser.value, showing?.playhead.time)),
    { id: 'series' },
  );
  const excuse = note();
  const history = Object.assign(element('div'), { className: 'stack' });
  const panel = toolbox.add(TOOL, field('Series', chooser), excuse, element('hr'), history);
  const markUse = (): void => panel.setInUse(Boolean(showing) || isInOtherYear);

  function open(name: string, time = Number.NEGATIVE_INFINITY): void {
    const all = context.manifest.series ?? [];
    const info = all.find((series) => series.name === name);
    chooser.replaceChildren(new Option('None', ''), ...all.map((series) => new Option(titleOf(series), series.name)));
    chooser.value = info?.name ?? '';
    chooser.disabled = !all.length;
    if (name && !info) excuse.textContent = `The city has no series “${name}”.`;
    else excuse.textContent = all.length ? '' : 'This city has none; add one with “cityloom series add”.';
    showing?.close();
    showing = info && showSeries(context, info, time);
    showing?.chart(selection.id);
    markUse();
  }

  history.append(
    ...historySection(context, (isOn) => {
      isInOtherYear = isOn;
      markUse();
    }),
  );
  selection.onChange((id) => showing?.chart(id));
  context.revisionListeners.push(() => {
    const { time, isPlaying, stepsPerSecond } = showing?.playhead ?? {};
    open(chooser.value, time);
    if (!showing || !stepsPerSecond) return;
    showing.playhead.stepsPerSecond = stepsPerSecond;
    if (isPlaying) showing.playhead.play();
  });
  const [name = '', time] = link.read('series', z.tuple([z.string(), z.number()])) ?? [];
  open(name, time);
}
