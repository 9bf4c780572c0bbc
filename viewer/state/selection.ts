import type { BuildingQuery } from '../api.ts';

/** Buildings that were selected together. */
export interface Group {
  query: BuildingQuery;
  label: string;
}

type Listener = (id: string | undefined) => void;

/** The selected building. It is held by id, because a building's feature changes with every level of detail. */
export class Selection {
  readonly groups: Group[] = [];
  #id: string | undefined;
  readonly #listeners: Listener[] = [];

  get id(): string | undefined {
    return this.#id;
  }

  set(id: string | undefined): void {
    this.#id = id;
    for (const listener of this.#listeners) listener(id);
  }

  add(group: Group): void {
    this.groups.push(group);
  }

  clear(): void {
    if (this.#id !== undefined) this.set(undefined);
  }

  /** Tells the listeners again, because the building itself may have changed. */
  refresh(): void {
    if (this.#id !== undefined) this.set(this.#id);
  }

  onChange(listener: Listener): void {
    this.#listeners.push(listener);
  }
}
