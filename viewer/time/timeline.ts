import type { SeriesInfo } from '../../tiler/series/info.ts';
import type { Scale } from '../themes/scale.ts';
import { choice, iconButton, input, row } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { timeFormatOf, titleOf } from './labels.ts';
import type { Playhead } from './playhead.ts';

const ICONS = { play: 'M6 4l10 6-10 6z', pause: 'M7 4v12M13 4v12' };
const SPEEDS = [1, 4, 12, 48];

export interface Timeline {
  element: HTMLElement;
  update(isLoading: boolean): void;
}

/** The bar under the map: play and pause, the slider, the time, and what the colours mean. */
export function timelineOf(info: SeriesInfo, scale: Scale, playhead: Playhead): Timeline {
  const format = timeFormatOf(info);
  const play = Object.assign(
    iconButton('Play', ICONS.play, () => playhead.play()),
    { id: 'timeline-play' },
  );
  const pause = Object.assign(
    iconButton('Pause', ICONS.pause, () => playhead.pause()),
    { id: 'timeline-pause' },
  );
  const slider = input('range', { id: 'timeline-slider', min: 0, max: playhead.lastStep, ariaLabel: 'Time' });
  const time = Object.assign(element('time'), { id: 'timeline-time' });
  const speed = choice(
    SPEEDS.map((steps) => [String(steps), `${steps}/s`]),
    () => Object.assign(playhead, { stepsPerSecond: Number(speed.value) }),
  );
  Object.assign(speed, {
    title: 'Steps a second',
    ariaLabel: 'Steps a second',
  });
  slider.oninput = () => playhead.goToStep(slider.valueAsNumber);

  const heading = element('header', element('h3', titleOf(info)), time);
  const bar = element(
    'section',
    heading,
    row(play, pause, slider, speed),
    ...(info.breaks.length ? [rampOf(scale, info.breaks)] : []),
  );
  Object.assign(bar, { id: 'timeline', className: 'card', ariaLabel: 'Timeline' });

  return {
    element: bar,
    update(isLoading) {
      const [shown, hidden] = playhead.isPlaying ? [pause, play] : [play, pause];
      const hadFocus = document.activeElement === hidden;
      [shown.hidden, hidden.hidden] = [false, true];
      if (hadFocus) shown.focus();
      speed.value = String(playhead.stepsPerSecond);
      slider.valueAsNumber = playhead.step;
      slider.ariaValueText = time.textContent = format.format(playhead.time);
      bar.ariaBusy = String(isLoading);
    },
  };
}

function rampOf({ swatches }: Scale, breaks: number[]): HTMLElement {
  const classes = swatches.map(({ label, colour }, i) => {
    const item = element('li', element('span', i ? String(breaks[i - 1]) : ''));
    item.style.borderColor = `#${colour.toString(16).padStart(6, '0')}`;
    return Object.assign(item, { title: label, ariaLabel: label });
  });
  return element('ol', ...classes);
}
