// The read token of a private server. It lasts as long as the tab, so a reload, another city or the editor needs no new one.

const STORAGE_KEY = `cityloom-token ${new URL('.', location.href).pathname}`;

let token = takeFromLink() ?? withStorage((storage) => storage.getItem(STORAGE_KEY)) ?? undefined;
if (token) keepToken(token);

// A link that differs from the open page only in its fragment does not load it again.
addEventListener('hashchange', () => {
  const found = takeFromLink();
  if (!found) return;
  keepToken(found);
  location.reload();
});

export function currentToken(): string | undefined {
  return token;
}

export function keepToken(text: string): void {
  token = text;
  withStorage((storage) => storage.setItem(STORAGE_KEY, text));
}

export function authorization(bearer = token): Record<string, string> {
  // A header refuses some characters outright, and no true token holds one.
  return bearer ? { Authorization: `Bearer ${bearer.replace(/[^!-~]/g, '?')}` } : {};
}

/** A browser sends a fragment to no server. It leaves the address bar, so that it is not passed on by accident. */
function takeFromLink(): string | undefined {
  const fields = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B'));
  const found = fields.get('token');
  if (!found) return undefined;
  fields.delete('token');
  const url = new URL(location.href);
  url.hash = String(fields);
  history.replaceState(history.state, '', url);
  return found;
}

/** A browser may deny storage to a page, as it often does in a frame. */
function withStorage<Result>(task: (storage: Storage) => Result): Result | undefined {
  try {
    return task(sessionStorage);
  } catch {
    return undefined;
  }
}
