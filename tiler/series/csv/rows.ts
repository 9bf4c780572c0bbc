import type { Source } from './source.ts';
import { textOf } from './text.ts';

export const MAX_ROW_LENGTH = 32 * 2 ** 20;
export const MAX_COLUMNS = 1_000_000;

const LINE_FEED = 10;
const SPACE = 32;
const QUOTE = 34;

export interface Row {
  /** Where it starts, from 1. */
  line: number;
  /** Unquoted and trimmed. */
  cells: string[];
}

/** The rows that hold anything, a chunk of the file at a time. */
export async function* rowsOf(
  source: Source,
  separator: string,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<Row[]> {
  const splitter = new RowSplitter(source, separator);
  for await (const text of textOf(source, onProgress)) yield splitter.push(text);
  yield splitter.end();
}

/** RFC 4180, leniently: a quote is special only at a cell's start, and rows may differ in length. */
class RowSplitter {
  readonly #source: Source;
  readonly #separator: number;
  #pending = '';
  #line = 1;
  /** An unfinished row is tried again only when it has doubled, so that long rows take linear time. */
  #retryAt = 0;

  constructor(source: Source, separator: string) {
    this.#source = source;
    this.#separator = separator.charCodeAt(0);
  }

  push(text: string): Row[] {
    this.#pending += text;
    if (this.#pending.length < this.#retryAt) return [];
    const rows = this.#split();
    if (this.#pending.length > MAX_ROW_LENGTH) {
      const limit = `${MAX_ROW_LENGTH / 2 ** 20} MB`;
      throw this.#source.error(this.#line, `the row is longer than ${limit}; close its quote, or use the long layout.`);
    }
    this.#retryAt = Math.min(2 * this.#pending.length, MAX_ROW_LENGTH);
    return rows;
  }

  end(): Row[] {
    this.#pending += '\n';
    const rows = this.#split();
    if (this.#pending) throw this.#source.error(this.#line, 'a quote is opened and never closed; close or remove it.');
    return rows;
  }

  #split(): Row[] {
    const text = this.#pending;
    const separator = this.#separator;
    const end = text.lastIndexOf('\n') + 1;
    const rows: Row[] = [];
    let cells: string[] = [];
    let rowStart = 0;
    let lines = 1;
    for (let at = 0; at < end; at++) {
      let code = text.charCodeAt(at);
      while (code === SPACE) code = text.charCodeAt(++at);
      let quoted = '';
      if (code === QUOTE) {
        const close = closingQuote(text, at);
        if (close < 0 || close >= end) break;
        quoted = text.slice(at + 1, close);
        if (quoted.includes('"')) quoted = quoted.replaceAll('""', '"');
        if (quoted.includes('\n')) lines += quoted.split('\n').length - 1;
        at = close + 1;
        code = text.charCodeAt(at);
      }
      const start = at;
      while (code !== separator && code !== LINE_FEED) code = text.charCodeAt(++at);
      const bare = text.slice(start, at);
      if (lines > 1 && quoted && bare.trim()) {
        throw this.#source.error(this.#line, 'a stray quote joins this line to later ones; close or remove it.');
      }
      if (cells.push((quoted + bare).trim()) > MAX_COLUMNS) {
        throw this.#source.error(this.#line, `the row has over ${MAX_COLUMNS} columns; use the long layout.`);
      }
      if (code !== LINE_FEED) continue;
      if (cells.some(Boolean)) rows.push({ line: this.#line, cells });
      this.#line += lines;
      cells = [];
      rowStart = at + 1;
      lines = 1;
    }
    this.#pending = text.slice(rowStart);
    return rows;
  }
}

function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}
