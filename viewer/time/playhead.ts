import type { SeriesInfo } from '../../tiler/series/info.ts';
import { type Stops, stopsOf } from './stops.ts';

/** The time that is shown. It rests on the series' steps, and moves by itself only while it plays. */
export class Playhead {
  stepsPerSecond = 4;
  /** Playing waits while this holds. */
  isHeld: () => boolean = () => false;
  readonly #stops: Stops;
  readonly #onChange: () => void;
  #position = 0;
  #frame: number | undefined;

  constructor(info: SeriesInfo, time: number, onChange: () => void) {
    this.#stops = stopsOf(info);
    this.#onChange = onChange;
    this.#position = this.#stops.nearest(time);
  }

  get lastStep(): number {
    return this.#stops.last;
  }

  get step(): number {
    return Math.floor(this.#position);
  }

  get time(): number {
    return this.#stops.timeOf(this.step);
  }

  get isPlaying(): boolean {
    return this.#frame !== undefined;
  }

  goToStep(step: number): void {
    this.#position = Math.min(Math.max(step, 0), this.lastStep);
    this.#onChange();
  }

  goToTime(time: number): void {
    this.goToStep(this.#stops.nearest(time));
  }

  play(): void {
    if (this.isPlaying) return;
    if (this.step >= this.lastStep) this.#position = 0;
    this.#advanceFrom(performance.now());
    this.#onChange();
  }

  pause(): void {
    if (this.#frame === undefined) return;
    cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    this.#onChange();
  }

  #advanceFrom(then: number): void {
    this.#frame = requestAnimationFrame(() => {
      const [now, before] = [performance.now(), this.step];
      // A tab that was hidden goes on from where it was.
      const seconds = this.isHeld() ? 0 : Math.min((now - then) / 1000, 1);
      this.#position = Math.min(this.#position + seconds * this.stepsPerSecond, this.lastStep);
      this.#advanceFrom(now);
      if (this.step >= this.lastStep) this.pause();
      else if (this.step !== before) this.#onChange();
    });
  }
}
