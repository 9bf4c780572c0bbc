import type { TableRow } from '../../src/server/api.ts';
import type { BuildingQuery } from '../api.ts';

/** Importance. A building shows through those of a lower level. */
export const LEVELS = [1, 2, 3] as const;
export type Level = (typeof LEVELS)[number];

/** Buildings that were selected together. */
export interface Group {
  readonly query: BuildingQuery;
  readonly label: string;
  level: Level;
  /** What the server has made of the query, once it has answered. */
  members?: TableRow[];
  /** Why members are missing. */
  fault?: string;
}

export type NewGroup = Pick<Group, 'query' | 'label'> & { level?: Level };

/**
 * The selected buildings, in groups, and the one whose attributes are shown. They are held by id, because a
 * building's feature changes with every level of detail.
 */
export class Selection {
  /** What new groups get. */
  level: Level = 2;
  /** Whether every pick adds to the selection, as if Shift were held. */
  isAdding = false;
  #groups: Group[] = [];
  #passing: Group | undefined;
  #levels = new Map<string, Level>();
  #id: string | undefined;
  readonly #listeners: ((id: string | undefined) => void)[] = [];
  readonly #groupListeners: (() => void)[] = [];

  get id(): string | undefined {
    return this.#id;
  }

  get groups(): readonly Group[] {
    return this.#groups;
  }

  /** The group of the last plain pick, which the next one replaces. */
  get passing(): Group | undefined {
    return this.#passing;
  }

  /** Each selected building's highest level. Every change makes a new map. */
  get levels(): ReadonlyMap<string, Level> {
    return this.#levels;
  }

  /** Shows a building's attributes, and selects it in place of the last one that was set. */
  set(id: string | undefined, level = this.level): void {
    if (id === undefined || id !== this.#id) {
      if (!this.isAdding) this.#groups = this.#groups.filter((group) => group !== this.#passing);
      this.#passing = id === undefined || this.#find({ ids: [id] }) ? undefined : { ...groupOfOne(id), level };
      if (this.#passing) this.#groups.push(this.#passing);
      this.#regroup();
    }
    this.#show(id);
  }

  /** Adds a building to those picked so far, or takes it out again. */
  toggle(id: string): void {
    const group = this.#find({ ids: [id] });
    this.#passing = undefined;
    if (group) {
      this.remove(group);
    } else {
      this.add(groupOfOne(id));
      this.#show(id);
    }
  }

  /** A query that is there already only takes the new level. */
  add({ query, label, level = this.level }: NewGroup): void {
    const same = this.#find(query);
    if (same) same.level = level;
    else this.#groups.push({ query: structuredClone(query), label, level });
    if (same === this.#passing) this.#passing = undefined;
    this.#regroup();
  }

  update(group: Group, changes: Partial<Pick<Group, 'level' | 'members' | 'fault'>>): void {
    Object.assign(group, changes);
    this.#regroup();
  }

  remove(...groups: Group[]): void {
    this.#groups = this.#groups.filter((group) => !groups.includes(group));
    if (this.#passing && groups.includes(this.#passing)) this.#passing = undefined;
    this.#regroup();
    if (this.#id !== undefined && !this.#levels.has(this.#id)) this.#show(undefined);
  }

  /** Lets go of the building whose attributes are shown. Groups that were added stay. */
  clear(): void {
    if (this.#id !== undefined) this.set(undefined);
  }

  /** Tells the listeners again, because the building itself may have changed. */
  refresh(): void {
    if (this.#id !== undefined) this.#show(this.#id);
  }

  onChange(listener: (id: string | undefined) => void): void {
    this.#listeners.push(listener);
  }

  onGroupsChange(listener: () => void): void {
    this.#groupListeners.push(listener);
  }

  #find(query: BuildingQuery): Group | undefined {
    const keyOf = ({ ids, where = [], polygon }: BuildingQuery): string => JSON.stringify([ids, where, polygon]);
    const key = keyOf(query);
    return this.#groups.find((group) => keyOf(group.query) === key);
  }

  #show(id: string | undefined): void {
    this.#id = id;
    for (const listener of this.#listeners) listener(id);
  }

  #regroup(): void {
    this.#levels = new Map();
    for (const group of this.#groups.toSorted((a, b) => a.level - b.level)) {
      for (const id of idsOf(group)) this.#levels.set(id, group.level);
    }
    for (const listener of this.#groupListeners) listener();
  }
}

function groupOfOne(id: string): NewGroup {
  return { query: { ids: [id] }, label: id };
}

/** A plain list of ids need not wait for the server. */
function idsOf({ query: { ids = [], where, polygon }, members }: Group): string[] {
  return members?.map(({ id }) => id) ?? (where?.length || polygon ? [] : ids);
}
