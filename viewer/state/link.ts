import type { ZodMiniType } from 'zod/mini';

/** Safari refuses more than a hundred changes of address in half a minute. */
const WRITE_DELAY_MS = 400;

/**
 * The page's state in the fragment of its address, which no server sees. Each tool keeps one field, as JSON.
 *
 * @example
 * const hour = link.read('hour', z.number()) ?? 12;
 * link.write('hour', 15);
 */
export class Link {
  readonly #fields = new URLSearchParams(location.hash.slice(1));
  readonly #onFault: (name: string) => void;
  #timer: number | undefined;

  constructor(onFault: (name: string) => void) {
    this.#onFault = onFault;
    // A pasted link that differs only in its fragment does not load the page again by itself.
    addEventListener('hashchange', () => location.reload());
  }

  get url(): string {
    const url = new URL(location.href);
    // These mean nothing special in a fragment, and are most of what JSON would have escaped.
    url.hash = String(this.#fields).replace(/%(2C|3A|2F|5B|5D)/g, decodeURIComponent);
    return url.href;
  }

  /** Nothing if the link lacks the field, or has it in another shape. */
  read<Value>(name: string, schema: ZodMiniType<Value>): Value | undefined {
    const text = this.#fields.get(name);
    if (text === null) return undefined;
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      this.#onFault(name);
      return undefined;
    }
  }

  /** Without a value, the field is dropped. */
  write(name: string, value: unknown): void {
    if (value === undefined) this.#fields.delete(name);
    else this.#fields.set(name, JSON.stringify(value));
    this.#timer ??= window.setTimeout(() => {
      this.#timer = undefined;
      history.replaceState(history.state, '', this.url);
    }, WRITE_DELAY_MS);
  }
}
