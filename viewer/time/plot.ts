import UPlot from 'uplot';
import type { SeriesInfo } from '../../tiler/series/info.ts';

export interface Plot {
  /** Marks a time, and shows the given span around it. */
  show(time: number, span: [from: number, to: number]): void;
  destroy(): void;
}

const HEIGHT = 130;
const AXIS = {
  stroke: '#5b6873',
  font: '10px system-ui',
  ticks: { show: false },
  grid: { stroke: '#e4e8eb', width: 1 },
};

/** Ticks by their spacing in milliseconds, in uPlot's templates. */
const TICKS = [
  [365 * 86_400_000, '{YYYY}'],
  [28 * 86_400_000, '{MMM}'],
  [86_400_000, '{D} {MMM}'],
  [60_000, '{HH}:{mm}'],
  [1, '{HH}:{mm}:{ss}'],
].map(([spacing, template]) => [spacing, template, null, null, null, null, null, null, 1]);

export function plotOf(
  parent: HTMLElement,
  samples: [times: number[], values: (number | null)[]],
  { timeZone }: SeriesInfo,
  onPick: (time: number) => void,
): Plot {
  const marker = Object.assign(document.createElement('div'), { className: 'marker' });
  let marked = 0;
  const placeMarker = (drawn: UPlot): void => void marker.style.setProperty('left', `${drawn.valToPos(marked, 'x')}px`);
  const options: UPlot.Options = {
    width: parent.clientWidth,
    height: HEIGHT,
    ms: 1,
    tzDate: (time) => UPlot.tzDate(new Date(time), timeZone),
    legend: { show: false },
    cursor: { show: false },
    padding: [8, 12, 0, 0],
    series: [{}, { stroke: '#1f78d1', fill: '#1f78d11a', width: 1.25 }],
    axes: [
      { ...AXIS, size: 20, gap: 4, values: TICKS },
      { ...AXIS, size: 42, gap: 4, space: 24 },
    ],
    hooks: { draw: [placeMarker] },
  };
  const plot = new UPlot(options, samples, parent);
  plot.over.append(marker);
  plot.over.onclick = ({ offsetX }) => onPick(plot.posToVal(offsetX, 'x'));
  const resizing = new ResizeObserver(
    () => parent.clientWidth && plot.setSize({ width: parent.clientWidth, height: HEIGHT }),
  );
  resizing.observe(parent);

  return {
    show(time, [min, max]) {
      marked = time;
      if (plot.scales.x.min === min && plot.scales.x.max === max) placeMarker(plot);
      else plot.setScale('x', { min, max });
    },
    destroy() {
      resizing.disconnect();
      plot.destroy();
    },
  };
}
