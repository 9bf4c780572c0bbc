import { byId } from './dom.ts';

export interface Hint {
  text: string;
  onCancel(): void;
  onDone?(): void;
}

/** Says what a click on the map will do, while that is something other than selecting. */
export function showHint(hint: Hint | undefined): void {
  byId('hint').hidden = !hint;
  document.body.classList.toggle('pointing', Boolean(hint));
  byId('hint-text').textContent = hint?.text ?? '';
  byId('hint-done').hidden = !hint?.onDone;
  byId('hint-done').onclick = hint?.onDone ?? null;
  byId('hint-cancel').onclick = hint?.onCancel ?? null;
}
