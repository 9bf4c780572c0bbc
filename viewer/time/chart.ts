import { messageOf } from '../../tiler/model/errors.ts';
import { held, usualStep } from '../../tiler/series/hold.ts';
import type { SeriesInfo } from '../../tiler/series/info.ts';
import { lastUpTo } from '../../tiler/series/sheet-format.ts';
import type { CityClient } from '../api.ts';
import { button, note } from '../ui/controls.ts';
import { byId, element } from '../ui/dom.ts';
import { formatValue, titleOf } from './labels.ts';
import type { Playhead } from './playhead.ts';
import type { Plot } from './plot.ts';

/** A week of hours: about as many as the panel's width tells apart. */
const STEPS_A_PAGE = 168;

/** One building's series, in its panel. The whole of it is fetched at once, so the playhead moves without requests. */
export class Chart {
  readonly #info: SeriesInfo;
  readonly #playhead: Playhead;
  readonly #controller = new AbortController();
  readonly #value = Object.assign(element('strong'), { id: 'chart-value' });
  readonly #zoom = button('Whole period', () => this.#toggleZoom());
  readonly #figure: HTMLElement;
  #loaded: { plot: Plot; times: number[]; values: (number | null)[] } | undefined;
  #isWhole = false;

  constructor(city: CityClient, id: string, info: SeriesInfo, playhead: Playhead) {
    this.#info = info;
    this.#playhead = playhead;
    const [area, status] = [element('div'), note('Loading…')];
    const caption = element('figcaption', element('span', titleOf(info)), this.#value);
    this.#zoom.hidden = true;
    this.#figure = Object.assign(element('figure', caption, area, status, this.#zoom), { id: 'chart' });
    byId('building-attributes').before(this.#figure);
    this.#load(city, id, area).then(
      () => status.remove(),
      (error) => status.replaceChildren(messageOf(error)),
    );
  }

  update(): void {
    if (!this.#loaded) return;
    const { plot, times, values } = this.#loaded;
    const { from, to, step } = this.#info;
    const { time } = this.#playhead;
    const page = STEPS_A_PAGE * step;
    const start = Math.max(Math.min(from + page * Math.floor((time - from) / page), to - page), from);
    const [first, last] = this.#isWhole ? [from, to] : [start, Math.min(start + page, to)];
    plot.show(time, first < last ? [first, last] : [first - step, last + step]);

    const value = values[lastUpTo(times, time)] ?? null;
    this.#value.textContent = value === null ? 'no value' : formatValue(value, this.#info);
  }

  close(): void {
    this.#controller.abort();
    this.#loaded?.plot.destroy();
    this.#figure.remove();
  }

  async #load(city: CityClient, id: string, area: HTMLElement): Promise<void> {
    const { signal } = this.#controller;
    const [body, { plotOf }] = await Promise.all([city.series(id, this.#info.name, signal), import('./plot.ts')]);
    signal.throwIfAborted();
    const sampled = Float64Array.from(body.times, Date.parse);
    // As in the sheets, so that the chart has a gap just where the building is grey.
    const steps = held(
      { times: sampled, values: Float64Array.from(body.values, (value) => value ?? NaN) },
      usualStep(sampled) ?? this.#info.step,
    );
    const [times, values] = [
      [...steps.times],
      Array.from(steps.values, (value) => (Number.isNaN(value) ? null : value)),
    ];
    const plot = plotOf(area, [times, values], this.#info, (time) => this.#playhead.goToTime(time));
    this.#loaded = { plot, times, values };
    this.#zoom.hidden = this.#playhead.lastStep <= STEPS_A_PAGE;
    this.update();
  }

  #toggleZoom(): void {
    this.#isWhole = !this.#isWhole;
    this.#zoom.textContent = this.#isWhole ? 'Around this time' : 'Whole period';
    this.update();
  }
}
