import { showMessage, withdrawMessage } from './ui/status.ts';

const RECONNECT_MS = 10_000;
/** A proxy may cut the stream at any time, and the browser is back within seconds. */
const PATIENCE_MS = 6000;
const LOST = 'The server cannot be reached. The viewer keeps trying.';

/**
 * Calls `onRevision` with a city's present revision, and with each later one. A hidden tab hangs up, because over
 * HTTP/1.1 all tabs share six connections to a server.
 */
export function listenForRevisions(url: string, onRevision: (revision: string) => void): void {
  let source: EventSource | undefined;
  let timer: number | undefined;
  let alarm: number | undefined;

  function standDown(): void {
    clearTimeout(alarm);
    alarm = undefined;
    withdrawMessage(LOST);
  }

  function connect(): void {
    source?.close();
    clearTimeout(timer);
    if (document.hidden) {
      standDown();
      return;
    }
    source = new EventSource(url);
    source.addEventListener('revision', ({ data }) => onRevision(JSON.parse(data).revision));
    source.addEventListener('open', standDown);
    source.addEventListener('error', () => {
      alarm ??= window.setTimeout(() => showMessage(LOST), PATIENCE_MS);
      // A browser mends a broken connection by itself, but gives up after a refusal.
      if (source?.readyState === EventSource.CLOSED) timer = window.setTimeout(connect, RECONNECT_MS);
    });
  }

  document.addEventListener('visibilitychange', connect);
  connect();
}
