import type { CityListing } from '../../src/server/api.ts';
import { byId } from './dom.ts';

/** Names the open city, and offers the others. */
export function showHeader(cities: CityListing[], name: string): void {
  const open = cities.find((city) => city.name === name);
  const hasChoice = cities.some((city) => city !== open);

  document.title = `${name} · Cityloom`;
  byId('header').hidden = false;
  byId('home').hidden = byId('share').hidden = !open;
  byId('city-name').hidden = hasChoice;
  byId('city-name').textContent = name;
  byId('city-size').textContent = open ? countBuildings(open.buildings) : 'Choose a city';

  const chooser = byId('city-chooser') as HTMLSelectElement;
  chooser.hidden = !hasChoice;
  chooser.replaceChildren(...cities.map((city) => new Option(city.name, city.name)));
  onChoice(chooser, (city) => city !== name && location.assign(`?${new URLSearchParams({ city })}`));
  const showOpenCity = (): void => {
    chooser.value = name;
  };
  showOpenCity();
  chooser.addEventListener('blur', showOpenCity);
  // The Back button restores the page with the choice that left it.
  addEventListener('pageshow', showOpenCity);
}

/** A closed list changes with every arrow or letter, so what keys have reached counts only at Enter. */
function onChoice(list: HTMLSelectElement, choose: (value: string) => void): void {
  let isBrowsing = false;
  const onKey = ({ key }: KeyboardEvent): void => {
    isBrowsing = key !== 'Enter';
    setTimeout(() => {
      isBrowsing = false;
    });
    if (!isBrowsing) choose(list.value);
  };
  list.addEventListener('keydown', onKey);
  list.addEventListener('keypress', onKey);
  list.addEventListener('change', () => isBrowsing || choose(list.value));
}

export function showSize(buildings: number): void {
  byId('city-size').textContent = countBuildings(buildings);
}

function countBuildings(count: number): string {
  return `${count.toLocaleString('en')} ${count === 1 ? 'building' : 'buildings'}`;
}

export function showCredits(credits: (string | undefined)[]): void {
  const footer = byId('credits');
  footer.hidden = false;
  footer.textContent = [...new Set([...credits, 'CesiumJS'])].filter(Boolean).join(' · ');
  // On a phone they may take several lines, which the tools must stay clear of.
  const makeRoom = (): void =>
    document.documentElement.style.setProperty('--credits-height', `${footer.offsetHeight}px`);
  new ResizeObserver(makeRoom).observe(footer);
}
