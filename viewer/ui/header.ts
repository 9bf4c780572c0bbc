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
  chooser.addEventListener('change', () => location.assign(`?${new URLSearchParams({ city: chooser.value })}`));
  const showOpenCity = (): void => {
    chooser.value = name;
  };
  showOpenCity();
  // The Back button restores the page with the choice that left it.
  addEventListener('pageshow', showOpenCity);
}

export function showSize(buildings: number): void {
  byId('city-size').textContent = countBuildings(buildings);
}

function countBuildings(count: number): string {
  return `${count.toLocaleString('en')} ${count === 1 ? 'building' : 'buildings'}`;
}

export function showCredits(credits: (string | undefined)[]): void {
  byId('credits').hidden = false;
  byId('credits').textContent = [...new Set([...credits, 'CesiumJS'])].filter(Boolean).join(' · ');
}
