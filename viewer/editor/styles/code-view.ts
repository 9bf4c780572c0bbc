import type { Place } from '../../../tiler/grammar/language/errors.ts';
import { byId, element } from '../../ui/dom.ts';

/** A plain text area, over an unseen copy of its text that carries the line numbers and marks a fault. */
export class CodeView {
  readonly #area = byId('code-text') as HTMLTextAreaElement;
  readonly #lines = byId('code-lines');

  constructor(onInput: (text: string) => void) {
    this.#area.oninput = () => {
      this.mark(undefined);
      onInput(this.#area.value);
    };
  }

  open(text: string, readOnly: boolean): void {
    Object.assign(this.#area, { value: text, readOnly });
    this.mark(undefined);
    byId('code').scrollTop = 0;
  }

  /** Underlines the word at a place, or nothing. */
  mark(place: Place | undefined): void {
    const lines = document.createDocumentFragment();
    for (const [i, text] of this.#area.value.split('\n').entries()) {
      lines.append(i + 1 === place?.line ? faultyLine(text, place.column - 1) : element('div', text));
    }
    this.#lines.replaceChildren(lines);
    this.#area.ariaInvalid = String(Boolean(place));
  }

  goTo({ line, column }: Place): void {
    const before = this.#area.value.split('\n').slice(0, line - 1);
    const offset = before.reduce((sum, text) => sum + text.length + 1, column - 1);
    this.#area.setSelectionRange(offset, offset);
    this.#area.focus({ preventScroll: true });
    this.#lines.children[line - 1]?.scrollIntoView({ block: 'center' });
  }
}

function faultyLine(text: string, at: number): HTMLElement {
  const word = /^("[^"]*"|[\w.#]+|.)/.exec(text.slice(at))?.[0] ?? ' ';
  const line = element('div', text.slice(0, at), element('mark', word), text.slice(at + word.length));
  return Object.assign(line, { className: 'faulty' });
}
