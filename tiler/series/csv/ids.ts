import { quote } from '../../read/wording.ts';
import { detached, type Source } from './source.ts';

const GUARDED = /^'(.+)$|^="(.+)"$/;
const ROUNDED = /^\d([.,]\d+)?E\+\d+$/i;
const MOST_LOST_ZEROS = 8;
const MOST_REMEMBERED = 2_000_000;

/** Turns cells into ids, undoing what spreadsheets do to them where that can be undone. */
export class Ids {
  readonly #source: Source;
  readonly #ids = new Map<string, string>();
  /** A building's rows often follow each other. */
  #last?: string;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Whether a cell, as it is or without a guard, names a building of the city. */
  isKnown(cell: string): boolean {
    return this.#has(cell) || (GUARDED.test(cell) && this.#has(unguarded(cell)));
  }

  of(cell: string, line: number): string {
    if (cell === this.#last) return this.#last;
    let id = this.#ids.get(cell);
    if (id === undefined) {
      if (this.#ids.size === MOST_REMEMBERED) this.#ids.clear();
      const kept = detached(cell);
      id = this.#has(kept) ? kept : this.#mend(kept, line);
      this.#ids.set(kept, id);
    }
    if (id === cell) this.#last = id;
    return id;
  }

  #has(id: string): boolean {
    return id !== '' && (this.#source.options.isKnownId?.(id) ?? false);
  }

  #mend(cell: string, line: number): string {
    const source = this.#source;
    if (cell === '') throw source.error(line, 'the id is empty; fill it in on every row.');
    if (ROUNDED.test(cell)) {
      throw source.error(
        line,
        `a spreadsheet has rounded the id to ${cell}; import the column as text and save it again.`,
      );
    }
    const mended = (id: string, cause: string): string => {
      source.warn(cause, line, `read the id ${quote(cell)} as ${quote(id)}, and others like it: ${cause}.`);
      return id;
    };
    if (GUARDED.test(cell)) return mended(unguarded(cell), 'an apostrophe or ="" only marks text in a spreadsheet');
    if (this.#has(cell.normalize())) return cell.normalize();
    const digits = /^(\d+)(?:[.,]0+)?$/.exec(cell)?.[1];
    if (!digits) return cell;
    const known = Array.from({ length: MOST_LOST_ZEROS + 1 }, (_, zeros) => '0'.repeat(zeros) + digits).filter((id) =>
      this.#has(id),
    );
    return known.length === 1 ? mended(known[0], 'saved as numbers, ids lose leading zeros or gain decimals') : cell;
  }
}

function unguarded(cell: string): string {
  return cell.replace(GUARDED, '$1$2');
}
