import { element } from './dom.ts';

export interface Suggestion {
  title: string;
  detail: string;
  onChoose(): void;
}

/** A text box with a list of suggestions, which the arrows, Enter and Escape work. */
export class Combobox {
  readonly #box: HTMLInputElement;
  readonly #list: HTMLElement;
  #suggestions: Suggestion[] = [];
  #active = 0;
  /** While newer suggestions are on their way, Enter waits for them. */
  #state: 'current' | 'stale' | 'entered' = 'current';

  constructor(box: HTMLInputElement, list: HTMLElement) {
    this.#box = box;
    this.#list = list;
    box.addEventListener('keydown', (event) => this.#onKey(event));
    box.addEventListener('focus', () => this.#toggle(list.hasChildNodes()));
    box.addEventListener('blur', () => this.#toggle(false));
    // The box must keep the focus until the click lands.
    list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  expectMore(): void {
    this.#state = 'stale';
  }

  /** `otherwise` is shown if there are none. */
  show(suggestions: Suggestion[], otherwise?: string): void {
    const wasEntered = this.#state === 'entered';
    this.#state = 'current';
    this.#suggestions = suggestions;
    const options = suggestions.map(({ title, detail }, i) =>
      Object.assign(element('div', element('div', title), element('p', detail)), {
        id: `${this.#list.id}-${i}`,
        role: 'option',
        onclick: () => this.#choose(i),
      }),
    );
    const excuse = otherwise ? [Object.assign(element('div', element('p', otherwise)), { role: 'status' })] : [];
    this.#list.replaceChildren(...(options.length ? options : excuse));
    this.#toggle(this.#list.hasChildNodes() && document.activeElement === this.#box);
    this.#activate(0);
    if (wasEntered) this.#choose(0);
  }

  #onKey(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const { length } = this.#suggestions;
    if (event.isComposing) return;
    if (step && length) {
      this.#toggle(true);
      this.#activate((this.#active + step + length) % length);
    } else if (event.key === 'Enter') {
      if (this.#state === 'current') this.#choose(this.#active);
      else this.#state = 'entered';
    } else if (event.key === 'Escape' && !this.#list.hidden) {
      this.#toggle(false);
    } else {
      return;
    }
    event.preventDefault();
  }

  #activate(index: number): void {
    this.#active = index;
    const options = [...this.#list.querySelectorAll('[role=option]')];
    for (const [i, option] of options.entries()) option.ariaSelected = String(i === index);
    this.#box.setAttribute('aria-activedescendant', options[index]?.id ?? '');
    options[index]?.scrollIntoView({ block: 'nearest' });
  }

  #choose(index: number): void {
    const chosen = this.#suggestions[index];
    if (!chosen) return;
    this.#toggle(false);
    // A phone's keyboard would cover what was found.
    if (matchMedia('(pointer: coarse)').matches) this.#box.blur();
    chosen.onChoose();
  }

  #toggle(isOpen: boolean): void {
    this.#list.hidden = !isOpen;
    this.#box.ariaExpanded = String(isOpen);
  }
}
