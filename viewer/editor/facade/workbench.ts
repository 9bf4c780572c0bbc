import { type FacadePart, partsOfFacade } from '../../../tiler/grammar/derive/facade-parts.ts';
import { type FacadeTree, facadeSchema } from '../../../tiler/grammar/derive/facade-tree.ts';
import { showMessage } from '../../ui/status.ts';
import { findSelected, type Selection, selectionOf } from '../tree/paths.ts';
import { type Draft, facadeOf } from './draft.ts';
import type { Wall } from './walls.ts';

const WHOLE: Selection = { path: [], x: 0, y: 0 };

/** The wall being edited and its selected part. The views change them only through this, and redraw when it says. */
export class Workbench {
  wall: Wall;
  parts: FacadePart[] = [];
  #selection = WHOLE;
  readonly #listeners: (() => void)[] = [];

  constructor(wall: Wall) {
    this.wall = wall;
    this.refresh();
  }

  get draft(): Draft {
    return this.wall.history.present;
  }

  get selected(): FacadePart {
    return findSelected(this.parts, this.#selection);
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  open(wall: Wall): void {
    this.wall = wall;
    this.#selection = WHOLE;
    this.refresh();
  }

  select(part: FacadePart): void {
    this.#selection = selectionOf(part);
    this.refresh();
  }

  /** Refuses, with a message, what the server would. */
  commit(draft: Draft, gesture?: unknown): void {
    const { error } = facadeSchema.safeParse(facadeOf(draft, undefined));
    if (error) showMessage(`That cannot be done: ${error.issues[0].message}.`);
    else this.wall.history.push(draft, gesture);
    this.refresh();
  }

  change(changes: Partial<Draft>, gesture?: unknown): void {
    this.commit({ ...this.draft, isAbsent: false, ...changes }, gesture);
  }

  setTree(tree: FacadeTree, gesture?: unknown): void {
    this.change({ tree }, gesture);
  }

  travel(way: 'undo' | 'redo'): void {
    this.wall.history[way]();
    this.refresh();
  }

  refresh(): void {
    const { tree, width, height } = this.draft;
    this.parts = partsOfFacade(tree, width, height);
    this.#selection = selectionOf(this.selected);
    for (const listener of this.#listeners) listener();
  }
}
