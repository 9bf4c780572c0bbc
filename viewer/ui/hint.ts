import { byId } from './dom.ts';

export interface Hint {
  text: string;
  onCancel(): void;
  onDone?(): void;
}

/** What had the focus before the map took it. */
let opener: Element | null = null;

/** Says what a click on the map will do, while that is something other than selecting. The map has the keys meanwhile. */
export function showHint(hint: Hint | undefined): void {
  const focused = document.activeElement;
  byId('hint').hidden = !hint;
  document.body.classList.toggle('pointing', Boolean(hint));
  byId('hint-text').textContent = hint?.text ?? '';
  byId('hint-done').hidden = !hint?.onDone;
  byId('hint-done').onclick = hint?.onDone ?? null;
  byId('hint-cancel').onclick = hint?.onCancel ?? null;

  if (hint) byId('scene').querySelector('canvas')?.focus();
  else if (opener instanceof HTMLElement && focused?.closest('#scene, #hint')) opener.focus();
  opener = hint ? focused : null;
}
