import type { Cartesian2 } from 'cesium';
import { showHint } from '../ui/hint.ts';

/** A tool that wants places on the map for a while, such as a district's corners. */
export interface PointerTask {
  /** What to do, in a few words. */
  hint: string;
  onClick(position: Cartesian2): void;
  onMove?(position: Cartesian2): void;
  /** With it, the hint offers a button that says the user is done, as a double click does too. */
  onDone?(): void;
  /** Escape, the hint's button, or another task has ended this one. */
  onCancel?(): void;
}

export interface Click {
  position: Cartesian2;
  /** Shift, Ctrl or Command was held. */
  isAdding: boolean;
}

/** Hands each click, tap or Enter on the map to the present task, or else to whoever takes plain clicks. */
export class Pointer {
  onPlainClick: ((click: Click) => void) | undefined;
  #task: PointerTask | undefined;

  get isBusy(): boolean {
    return this.#task !== undefined;
  }

  /** Returns a function that ends the task without calling it back. */
  begin(task: PointerTask): () => void {
    this.cancel();
    this.#task = task;
    showHint({ text: task.hint, onCancel: () => this.cancel(), onDone: task.onDone && (() => this.finish()) });
    return () => void (this.#task === task && this.#end());
  }

  click(click: Click): void {
    if (this.#task) this.#task.onClick(click.position);
    else this.onPlainClick?.(click);
  }

  move(position: Cartesian2): void {
    this.#task?.onMove?.(position);
  }

  finish(): void {
    if (this.#task?.onDone) this.#end()?.onDone?.();
  }

  cancel(): void {
    this.#end()?.onCancel?.();
  }

  #end(): PointerTask | undefined {
    const task = this.#task;
    this.#task = undefined;
    showHint(undefined);
    return task;
  }
}
