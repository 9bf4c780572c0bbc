import type { Cesium3DTileset, Scene } from 'cesium';
import { openGround } from '../../tiler/geo/ground-surface.ts';
import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import { listenForRevisions } from '../revisions.ts';
import { loadBuildings } from '../scene/buildings.ts';
import { addGround } from '../scene/ground.ts';
import type { GroundFiles } from '../scene/ground-files.ts';
import { showSize } from '../ui/header.ts';
import { showMessage } from '../ui/status.ts';

/** After this, a tileset that is still loading is shown as it is. */
const MAX_PRELOAD_MS = 10_000;

/** Keeps the scene at the city's latest revision. Those that come while one loads are taken as one. */
export function followRevisions(context: ViewerContext, groundFiles: GroundFiles): void {
  let latest = context.manifest.revision;
  let swaps = Promise.resolve();
  listenForRevisions(context.city.eventsUrl, (revision) => {
    latest = revision;
    swaps = swaps
      .then(() => (latest === context.manifest.revision ? undefined : swap(context, groundFiles)))
      .catch((error) => showMessage(`The city has changed, but could not be loaded again. ${messageOf(error)}`));
  });
}

/** The new tileset loads unseen and then takes the old one's place, so the view neither moves nor blinks. */
async function swap(context: ViewerContext, groundFiles: GroundFiles): Promise<void> {
  const { city, widget, tileset: old } = context;
  const { scene } = widget;
  const manifest = await city.manifest();
  const newGround = (await groundFiles.haveChanged()) ? await openGround(groundFiles.read) : undefined;
  const tileset = await loadBuildings(city.tilesetUrl);
  tileset.maximumScreenSpaceError = old.maximumScreenSpaceError;
  for (const listener of context.tilesetListeners) listener(tileset);
  await preload(scene, tileset);

  tileset.style = old.style;
  tileset.show = old.show;
  Object.assign(context, { tileset, manifest, ground: newGround ?? context.ground });
  scene.primitives.remove(old);
  if (newGround) addGround(scene, newGround);
  showSize(manifest.buildings);
  context.selection.refresh();
  for (const listener of context.revisionListeners) listener();
  scene.requestRender();
}

async function preload(scene: Scene, tileset: Cesium3DTileset): Promise<void> {
  tileset.show = false;
  tileset.preloadWhenHidden = true;
  scene.primitives.add(tileset);
  const deadline = performance.now() + MAX_PRELOAD_MS;
  // One calm frame may be only the pause between a tile and its children.
  for (let calmFrames = 0; calmFrames < 2 && performance.now() < deadline; ) {
    await new Promise(requestAnimationFrame);
    calmFrames = tileset.tilesLoaded ? calmFrames + 1 : 0;
  }
  tileset.preloadWhenHidden = false;
}
