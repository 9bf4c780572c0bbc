import { messageOf } from '../../tiler/model/errors.ts';
import type { SeriesInfo } from '../../tiler/series/info.ts';
import type { ViewerContext } from '../context.ts';
import { rangeScale } from '../themes/scale.ts';
import { byId } from '../ui/dom.ts';
import { showMessage } from '../ui/status.ts';
import { Chart } from './chart.ts';
import { Playhead } from './playhead.ts';
import { seriesLook } from './series-look.ts';
import { Sheets } from './sheets.ts';
import { timelineOf } from './timeline.ts';

export interface Showing {
  playhead: Playhead;
  chart(id: string | undefined): void;
  close(): void;
}

/** Puts one series on the screen: the buildings' colours, the timeline and the selected building's chart. */
export function showSeries(context: ViewerContext, info: SeriesInfo, time: number): Showing {
  const { city, looks, link, widget } = context;
  const scale = rangeScale(info.breaks);
  const playhead = new Playhead(info, time, seek);
  const onFault = (error: unknown): void => showMessage(`Part of the series could not be loaded. ${messageOf(error)}`);
  const sheets = new Sheets(city, info, { onLoad: paint, onFault });
  const look = seriesLook(sheets, scale);
  const timeline = timelineOf(info, scale, playhead);
  let chart: Chart | undefined;

  function seek(): void {
    sheets.seek(playhead.time, playhead.isPlaying);
    link.write('series', [info.name, playhead.time]);
    chart?.update();
    paint();
  }

  function paint(): void {
    looks.set('series', look);
    timeline.update(sheets.isWaiting);
  }

  // Sheets are asked for as a frame styles its tiles.
  const stopWatching = widget.scene.postRender.addEventListener(() => timeline.update(sheets.isWaiting));
  playhead.isHeld = () => sheets.isWaiting;
  byId('panels').after(timeline.element);
  seek();

  return {
    playhead,
    chart(id) {
      chart?.close();
      chart = id === undefined ? undefined : new Chart(city, id, info, playhead);
    },
    close() {
      playhead.pause();
      stopWatching();
      sheets.close();
      chart?.close();
      timeline.element.remove();
      looks.set('series', undefined);
      link.write('series', undefined);
    },
  };
}
