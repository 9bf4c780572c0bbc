import { iconButton } from './controls.ts';
import { byId, element } from './dom.ts';

export interface ToolSpec {
  /** The button gets the element id `tool-{id}`, and the panel `panel-{id}`. */
  id: string;
  label: string;
  /** An SVG path in a square of 20 units, drawn as a stroke. */
  icon: string;
}

export interface Panel {
  readonly isOpen: boolean;
  open(): void;
  close(): void;
  onToggle(listener: (isOpen: boolean) => void): void;
  /** Marks the button while the tool changes the picture, which it may do with its panel closed. */
  setInUse(isInUse: boolean): void;
}

const CLOSE_ICON = 'M5 5l10 10M15 5L5 15';

/** The row of tool buttons. One tool's panel is open at a time. */
export class Toolbox {
  #open: Panel | undefined;

  /** Whether there was a panel to close. */
  close(): boolean {
    const open = this.#open;
    open?.close();
    return open !== undefined;
  }

  add({ id, label, icon }: ToolSpec, ...content: Node[]): Panel {
    const listeners: ((isOpen: boolean) => void)[] = [];
    const opener = iconButton(label, icon, () => toggle(Boolean(card.hidden)));
    const closer = iconButton('Close', CLOSE_ICON, () => toggle(false));
    const body = Object.assign(element('div', ...content), { className: 'stack' });
    const card = element('section', element('header', element('h2', label), closer), body);
    Object.assign(card, { id: `panel-${id}`, className: 'card panel', hidden: true, ariaLabel: label, tabIndex: -1 });
    Object.assign(opener, { id: `tool-${id}`, ariaExpanded: 'false' });
    opener.setAttribute('aria-controls', card.id);

    const toggle = (isOpen: boolean): void => {
      if (isOpen === panel.isOpen) return;
      if (isOpen) this.close();
      else if (card.contains(document.activeElement)) opener.focus();
      this.#open = isOpen ? panel : undefined;
      card.hidden = !isOpen;
      opener.ariaExpanded = String(isOpen);
      if (isOpen && document.activeElement === opener) card.focus();
      for (const listener of listeners) listener(isOpen);
    };
    const panel: Panel = {
      get isOpen() {
        return !card.hidden;
      },
      open: () => toggle(true),
      close: () => toggle(false),
      onToggle: (listener) => void listeners.push(listener),
      setInUse: (isInUse) => void opener.classList.toggle('in-use', isInUse),
    };
    byId('toolbox').hidden = false;
    byId('toolbox').append(opener);
    byId('panels').append(card);
    return panel;
  }
}
