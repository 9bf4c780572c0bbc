import { createHash } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { gzip, readJson } from '../build/resource.ts';
import type { Shelf } from '../store/shelf.ts';
import { linkKey, sheetKey } from './keys.ts';
import { type Bundle, packSheet, unpackSheet } from './sheet-format.ts';

/**
 * What the columns of a stack of sheets stand for. A stack is named by this alone, so a tile that is made again with the
 * same buildings only needs a link to the sheets that there are.
 */
export interface Layout {
  kind: 'mass' | 'blocks';
  /** A building's id, or a signature of a block's members. */
  keys: string[];
}

export interface Link {
  stack: string;
  /** For blocks, a hash of all that their layout was worked out from. */
  basis?: string;
}

/** What a series remembers from one update to the next. */
export interface Ledger {
  windows: number;
  quanta: Record<Layout['kind'], number>;
  /** By the tiles in use. */
  links: Record<string, Link>;
}

type Store = Pick<Shelf, 'get' | 'has' | 'put'>;

export function notesFolder(edition: string): string {
  return `series/${edition}/`;
}

export function layoutKey(edition: string, stack = ''): string {
  return `${notesFolder(edition)}layouts/${stack}`;
}

export function hashOf(...pieces: (string | Uint8Array)[]): string {
  return pieces
    .reduce((hash, piece) => hash.update(piece), createHash('sha256'))
    .digest('hex')
    .slice(0, 20);
}

export function stackOf(layout: Layout): string {
  return hashOf(layout.kind, JSON.stringify(layout.keys));
}

/** The sheets of one edition of a series, and the notes that updates need about them. */
export class Stacks {
  readonly edition: string;
  readonly #resources: Store;
  readonly #notes: Store;

  constructor(edition: string, resources: Store, notes: Store) {
    this.edition = edition;
    this.#resources = resources;
    this.#notes = notes;
  }

  has(stack: string): boolean {
    return this.#notes.has(layoutKey(this.edition, stack));
  }

  layout(stack: string): Layout {
    return readJson(this.#notes.get(layoutKey(this.edition, stack))) as Layout;
  }

  bundles(stack: string, window: number): Bundle[] {
    return unpackSheet(gunzipSync(this.#resources.get(sheetKey(this.edition, stack, window)) as Uint8Array)).bundles;
  }

  /** Stores a stack, window by window. */
  async write(layout: Layout, { windows, quanta }: Ledger, make: (window: number) => Promise<Bundle[]>): Promise<void> {
    const stack = stackOf(layout);
    const quantum = quanta[layout.kind];
    const facts = { ids: layout.kind === 'mass' ? layout.keys : undefined, count: layout.keys.length, quantum };
    for (let window = 0; window < windows; window++) {
      const sheet = packSheet({ ...facts, bundles: await make(window) });
      this.#resources.put(sheetKey(this.edition, stack, window), gzip(sheet));
    }
    this.#notes.put(layoutKey(this.edition, stack), gzip(JSON.stringify(layout)));
  }

  frames(window: number): Float64Array {
    const bytes = gunzipSync(this.#notes.get(`${notesFolder(this.edition)}frames/${window}`) as Uint8Array);
    return new Float64Array(new Uint8Array(bytes).buffer);
  }

  writeFrames(window: number, times: Float64Array): void {
    this.#notes.put(`${notesFolder(this.edition)}frames/${window}`, gzip(new Uint8Array(times.buffer)));
  }

  ledger(): Ledger {
    return readJson(this.#notes.get(`${notesFolder(this.edition)}ledger`)) as Ledger;
  }

  /** Links the tiles to their stacks, and gives the series' version. */
  writeLedger(ledger: Ledger): string {
    const links = Object.entries(ledger.links).map(([tile, { stack }]) => [tile, stack]);
    for (const [tile, stack] of links) this.#resources.put(linkKey(this.edition, tile), Buffer.from(stack));
    this.#notes.put(`${notesFolder(this.edition)}ledger`, gzip(JSON.stringify(ledger)));
    return `${this.edition}-${hashOf(links.join()).slice(0, 10)}`;
  }
}
