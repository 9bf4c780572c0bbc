import { byId } from './dom.ts';

const NOTICE_MS = 3000;

let noticeTimer: number | undefined;

/** `share` is how much has loaded, from 0 to 1, where that is known. */
export function showLoading(isLoading: boolean, share?: number): void {
  const bar = byId('loading');
  const percent = share === undefined ? null : String(Math.round(100 * share));
  bar.toggleAttribute('hidden', !isLoading);
  if (bar.ariaValueNow === percent) return;
  bar.ariaValueNow = percent;
  bar.style.width = percent === null ? '' : `${percent}%`;
}

/** Shows a failure until the user dismisses it. A later one takes its place. */
export function showMessage(text: string): void {
  byId('message').hidden = false;
  byId('message-text').textContent = text;
  byId('message-reload').onclick = () => location.reload();
  byId('message-close').onclick = () => withdrawMessage(text);
}

/** Says something that is no failure, for a moment. */
export function showNotice(text: string): void {
  clearTimeout(noticeTimer);
  byId('notice').textContent = text;
  noticeTimer = window.setTimeout(() => byId('notice').replaceChildren(), NOTICE_MS);
}

/** Does nothing if another message has taken its place. */
export function withdrawMessage(text: string): void {
  if (byId('message-text').textContent === text) byId('message').hidden = true;
}
