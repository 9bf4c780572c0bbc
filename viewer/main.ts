import { openGround } from '../tiler/geo/ground-surface.ts';
import { messageOf } from '../tiler/model/errors.ts';
import { cityClient, getSettings, listCities, signedIn } from './api.ts';
import type { ViewerContext } from './context.ts';
import { addDistrict } from './district/tool.ts';
import { addGhostViews } from './ghost/tool.ts';
import { addMeasuring } from './measure/tool.ts';
import { addPanorama } from './panorama/tool.ts';
import { addRefinement } from './refinement/tool.ts';
import { addBasemap } from './scene/basemap.ts';
import { loadBuildings } from './scene/buildings.ts';
import { viewOf } from './scene/camera.ts';
import { addGround } from './scene/ground.ts';
import { GroundFiles } from './scene/ground-files.ts';
import { createWidget } from './scene/widget.ts';
import { Link } from './state/link.ts';
import { Looks } from './state/looks.ts';
import { Pointer } from './state/pointer.ts';
import { Selection } from './state/selection.ts';
import { addSun } from './sun/tool.ts';
import { addThemes } from './themes/tool.ts';
import { addTime } from './time/tool.ts';
import { highlightSelection } from './tools/highlight.ts';
import { flyHomeOnRequest } from './tools/home.ts';
import { routeInput } from './tools/input.ts';
import { inspectSelection } from './tools/inspect.ts';
import { steerByKeys } from './tools/keys.ts';
import { followRevisions } from './tools/live.ts';
import { selectByClick } from './tools/pick.ts';
import { reportProgress } from './tools/progress.ts';
import { addSearch } from './tools/search.ts';
import { shareByLink } from './tools/share.ts';
import { byId } from './ui/dom.ts';
import { showCredits, showHeader } from './ui/header.ts';
import { showLoading, showMessage } from './ui/status.ts';
import { Toolbox } from './ui/toolbox.ts';

/** Those with a panel appear in this order. */
const TOOLS = [
  reportProgress,
  routeInput,
  steerByKeys,
  shareByLink,
  addSearch,
  flyHomeOnRequest,
  selectByClick,
  highlightSelection,
  inspectSelection,
  addGhostViews,
  addThemes,
  addTime,
  addDistrict,
  addMeasuring,
  addSun,
  addPanorama,
  addRefinement,
];

async function openViewer(): Promise<ViewerContext> {
  const [cities, { basemap, live }] = await signedIn(() => Promise.all([listCities(), getSettings()]));
  if (cities.length === 0) throw new Error('The server has no cities.');
  const city = cityClient(new URLSearchParams(location.search).get('city') || cities[0].name);
  showHeader(cities, city.name);

  const manifest = await city.manifest();
  const groundFiles = new GroundFiles(city);
  const [ground, tileset] = await Promise.all([openGround(groundFiles.read), loadBuildings(city.tilesetUrl)]);
  showCredits([...manifest.attribution, basemap?.credit]);

  const widget = createWidget(byId('scene'));
  widget.camera.setView(viewOf(manifest.focus, widget.camera));
  addGround(widget.scene, ground);
  if (basemap) addBasemap(widget.scene, basemap);
  widget.scene.primitives.add(tileset);

  const context: ViewerContext = {
    widget,
    tileset,
    tilesetListeners: [],
    revisionListeners: [],
    city,
    manifest,
    ground,
    selection: new Selection(),
    looks: new Looks((style) => {
      context.tileset.style = style;
      widget.scene.requestRender();
    }),
    pointer: new Pointer(),
    link: new Link((field) => showMessage(`The link's "${field}" is damaged, and was left out.`)),
    toolbox: new Toolbox(),
  };
  for (const tool of TOOLS) tool(context);
  if (live) followRevisions(context, groundFiles);
  return context;
}

try {
  window.cityloom = await openViewer();
} catch (error) {
  showLoading(false);
  showMessage(messageOf(error));
}
