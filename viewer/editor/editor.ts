import { PLAIN_STYLE } from '../../tiler/grammar/style.ts';
import { messageOf } from '../../tiler/model/errors.ts';
import { cityClient, listCities, signedIn } from '../api.ts';
import { buildingName } from '../ui/building-name.ts';
import { byId } from '../ui/dom.ts';
import { showLoading, showMessage } from '../ui/status.ts';
import { facadeTab } from './facade/tab.ts';
import { looseWall, openWalls } from './facade/walls.ts';
import { Preview } from './preview/preview.ts';
import { styleTab } from './styles/tab.ts';
import { showTabs } from './tabs.ts';

async function openEditor(): Promise<void> {
  const query = new URLSearchParams(location.search);
  const cities = await signedIn(listCities);
  const name = query.get('city') || cities.at(0)?.name;
  const id = query.get('building');
  const city = name ? cityClient(name) : undefined;
  // If the building is gone or takes no facade, the rest of the editor still works.
  const findWalls = id ? city?.facades(id).catch((error) => void showMessage(messageOf(error))) : undefined;
  const [cityStyle, view] = await Promise.all([city?.style(), findWalls]);
  const building = view?.building;
  const walls = view ? await openWalls(view.walls) : [looseWall()];

  const title = building ? buildingName(building.attributes) || building.id : (name ?? 'Editor');
  byId('title').textContent = title;
  document.title = `${title} · Cityloom editor`;
  // The fragment is the viewer's own, and holds its view.
  byId('back').setAttribute('href', `./${name ? `?${new URLSearchParams({ city: name })}` : ''}${location.hash}`);
  byId('bar').hidden = byId('desk').hidden = false;
  // From here on, a reload would cost work.
  byId('message-reload').hidden = true;

  const preview = new Preview();
  const site = view && { building: view.building, partyWalls: view.walls.filter(({ isParty }) => isParty) };
  const facade = facadeTab(preview, cityStyle ?? PLAIN_STYLE, walls, city && site && { city, site });
  const style = styleTab(preview, cityStyle, site);
  showTabs([facade, style], building ? facade : style);
}

await openEditor().catch((error) => showMessage(messageOf(error)));
showLoading(false);
