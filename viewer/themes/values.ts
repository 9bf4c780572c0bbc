import type { AttributeValue } from '../../tiler/model/attributes.ts';
import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import { note } from '../ui/controls.ts';
import { formatNumber } from '../ui/units.ts';

/** The page holds a value for every building, and the members of every block. */
const MAX_BUILDINGS = 500_000;

/** By id. */
export type Values = Map<string, AttributeValue>;

export interface ValuesQuery {
  where?: string[];
  /** Without it, every value is null. */
  field?: string;
}

/** Fetches the values for one query at a time, and says how far it has got. */
export class ValuesLoader {
  readonly status = note();
  /** The last ones stay while the next are on their way. */
  values: Values | undefined;
  readonly #context: ViewerContext;
  readonly #onChange: () => void;
  #controller: AbortController | undefined;

  constructor(context: ViewerContext, onChange: () => void) {
    this.#context = context;
    this.#onChange = onChange;
  }

  /** Without a query, it drops the values. */
  async load(query: ValuesQuery | undefined): Promise<void> {
    this.#controller?.abort();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    let [values, fault]: [Values | undefined, string] = [undefined, ''];
    try {
      values = query && (await this.#read(query, signal));
    } catch (error) {
      fault = messageOf(error);
    }
    if (signal.aborted) return;
    this.values = values;
    this.status.textContent = fault;
    this.#onChange();
  }

  async #read({ where, field }: ValuesQuery, signal: AbortSignal): Promise<Values> {
    const { city, manifest } = this.#context;
    if (manifest.buildings > MAX_BUILDINGS) {
      throw new Error(`Colours and filters work in cities of up to ${formatNumber(MAX_BUILDINGS)} buildings.`);
    }
    const values: Values = new Map();
    this.status.textContent = 'Loading…';
    for await (const rows of city.table({ where }, { fields: field === undefined ? [] : [field], signal })) {
      signal.throwIfAborted();
      for (const row of rows) values.set(row.id, row.values?.[0] ?? null);
      this.status.textContent = where
        ? `Searching… ${formatNumber(values.size)} so far`
        : `Loading… ${Math.min(Math.floor((100 * values.size) / manifest.buildings), 100)} %`;
    }
    return values;
  }
}
