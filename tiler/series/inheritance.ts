import type { Column } from './bundles.ts';
import { type Bundle, openBundle } from './sheet-format.ts';
import type { Layout, Stacks } from './stacks.ts';

/** The columns that a new stack takes over from older ones. Their values stay exactly as they are. */
export class Inheritance {
  /** The places of the columns that no older stack has. */
  readonly missing: number[];
  /** For each older stack, the new place of each column that is taken from it. */
  readonly #places = new Map<string, Map<number, number>>();
  readonly #stacks: Stacks;

  constructor(stacks: Stacks, { kind, keys }: Layout, older: Iterable<[stack: string, Layout]>) {
    this.#stacks = stacks;
    const wanted = new Map(keys.map((key, at) => [key, at]));
    wanted.delete('');
    for (const [stack, layout] of older) {
      if (layout.kind !== kind) continue;
      const places = new Map<number, number>();
      for (const [from, key] of layout.keys.entries()) {
        const at = wanted.get(key);
        if (at !== undefined) places.set(from, at);
        wanted.delete(key);
      }
      if (places.size) this.#places.set(stack, places);
    }
    this.missing = [...wanted.values()];
  }

  /** Bundles that are wanted whole, and the wanted columns of the others. */
  within(window: number, quantum: number): { whole: Bundle[]; loose: Column[] } {
    const whole: Bundle[] = [];
    const loose: Column[] = [];
    for (const [stack, places] of this.#places) {
      for (const bundle of this.#stacks.bundles(stack, window)) {
        const columns = bundle.columns.map((from) => places.get(from));
        if (columns.every((at) => at !== undefined)) whole.push({ columns, bytes: bundle.bytes });
        else if (columns.some((at) => at !== undefined)) {
          const { times, column } = openBundle(bundle, quantum);
          for (const [i, at] of columns.entries()) if (at !== undefined) loose.push({ at, times, values: column(i) });
        }
      }
    }
    return { whole, loose };
  }
}
