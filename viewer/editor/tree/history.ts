const MOST_STEPS = 500;

/** The states that something has been through. They are never changed in place, so they share most of their memory. */
export class History<State> {
  #states: State[];
  #at = 0;
  #gesture: unknown;

  constructor(first: State) {
    this.#states = [first];
  }

  get present(): State {
    return this.#states[this.#at];
  }

  get canUndo(): boolean {
    return this.#at > 0;
  }

  get canRedo(): boolean {
    return this.#at < this.#states.length - 1;
  }

  /** States that follow one another with the same `gesture`, such as those of one drag, are undone as one. */
  push(state: State, gesture?: unknown): void {
    const goesOn = gesture !== undefined && gesture === this.#gesture;
    this.#states = [...this.#states.slice(0, goesOn ? this.#at : this.#at + 1).slice(-MOST_STEPS), state];
    this.#at = this.#states.length - 1;
    this.#gesture = gesture;
  }

  undo(): void {
    if (this.canUndo) this.#at--;
    this.#gesture = undefined;
  }

  redo(): void {
    if (this.canRedo) this.#at++;
    this.#gesture = undefined;
  }
}
