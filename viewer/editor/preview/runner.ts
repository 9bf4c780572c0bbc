import type { Job, Outcome } from './job.ts';

/** The worker's file, which the build names. */
declare const PREVIEW_WORKER: string;

const TIME_LIMIT_SECONDS = 20;
/** A job that is out of date may finish within this time, so that a drag sees results as it goes. */
const PATIENCE_MS = 1500;

interface Task {
  job: Job;
  done(outcome: Outcome): void;
}

/** Runs one job at a time on a worker. Of those that come meanwhile, only the last is kept. */
export class Runner {
  #worker: Worker | undefined;
  #running: Task | undefined;
  #waiting: Task | undefined;
  #timer: number | undefined;

  run(job: Job, done: Task['done']): void {
    if (this.#running && !this.#waiting) this.#abandonAfter(PATIENCE_MS);
    this.#waiting = { job, done };
    if (!this.#running) this.#next();
  }

  get isBusy(): boolean {
    return Boolean(this.#running);
  }

  #next(): void {
    clearTimeout(this.#timer);
    this.#running = this.#waiting;
    this.#waiting = undefined;
    if (!this.#running) return;
    this.#worker ??= this.#start();
    this.#worker.postMessage(this.#running.job);
    this.#abandonAfter(1000 * TIME_LIMIT_SECONDS);
  }

  #start(): Worker {
    const worker = new Worker(new URL(PREVIEW_WORKER, import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Outcome>) => this.#finish(data);
    worker.onerror = () => this.#abandon('The preview could not be started; check that the server can be reached.');
    return worker;
  }

  #finish(outcome: Outcome): void {
    const task = this.#running;
    this.#next();
    // A fault of something that has since been changed is no news.
    if ('model' in outcome || !this.#running) task?.done(outcome);
  }

  #abandonAfter(milliseconds: number): void {
    const message = `The preview took over ${TIME_LIMIT_SECONDS} s and was stopped; derive fewer shapes.`;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#abandon(message), milliseconds);
  }

  #abandon(message: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish({ fault: { message } });
  }
}
