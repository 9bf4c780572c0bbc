import { byId } from '../ui/dom.ts';

/** The page has a button `#NAME-button` and a panel `#NAME-tab` for each. */
export interface Tab {
  name: 'facade' | 'style';
  /** Called when it comes to the front, and so takes over the preview. */
  show(): void;
  hasUnsavedWork(): boolean;
}

export function showTabs(tabs: Tab[], first: Tab): void {
  const choose = (chosen: Tab): void => {
    for (const tab of tabs) {
      Object.assign(byId(`${tab.name}-button`), {
        ariaSelected: String(tab === chosen),
        tabIndex: tab === chosen ? 0 : -1,
      });
      byId(`${tab.name}-tab`).hidden = byId(`${tab.name}-actions`).hidden = tab !== chosen;
    }
    document.body.dataset.tab = chosen.name;
    chosen.show();
  };
  for (const [i, tab] of tabs.entries()) {
    const button = byId(`${tab.name}-button`);
    button.onclick = () => choose(tab);
    button.onkeydown = ({ key }) => {
      if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
      const other = tabs[(i + 1) % tabs.length];
      choose(other);
      byId(`${other.name}-button`).focus();
    };
  }
  addEventListener('beforeunload', (event) => {
    if (tabs.some((tab) => tab.hasUnsavedWork())) event.preventDefault();
  });
  choose(first);
}

/** Gives one of the page's `select`s these options. If it has them already, it is left alone: it may be open. */
export function fillChoice(id: string, labels: string[], onChoice: (index: number) => void): HTMLSelectElement {
  const select = byId(id) as HTMLSelectElement;
  if (String([...select.options].map(({ textContent }) => textContent)) !== String(labels)) {
    select.replaceChildren(...labels.map((label) => new Option(label)));
  }
  select.onchange = () => onChoice(select.selectedIndex);
  return select;
}
