import type { Cesium3DTileset, TerrainProvider } from 'cesium';
import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import { showLoading, showMessage } from '../ui/status.ts';

/** Shows that something is loading, and says so when it fails. */
export function reportProgress(context: ViewerContext): void {
  const { scene, canvas } = context.widget;
  // Tiles since loading last began. Those that arrive name further ones, so the share can fall back.
  const tiles = { loaded: 0, waiting: 0 };
  scene.postUpdate.addEventListener(() => {
    const isLoading = !context.tileset.tilesLoaded || !scene.globe.tilesLoaded;
    if (!isLoading) tiles.loaded = 0;
    showLoading(isLoading, tiles.loaded ? tiles.loaded / (tiles.loaded + tiles.waiting + 1) : undefined);
  });

  const watch = (tileset: Cesium3DTileset): void => {
    tileset.tileLoad.addEventListener(() => tiles.loaded++);
    tileset.loadProgress.addEventListener((requested: number, decoding: number) => {
      tiles.waiting = requested + decoding;
    });
    reportFailedTiles(tileset);
  };
  watch(context.tileset);
  context.tilesetListeners.push(watch);
  reportFailedGround(scene.globe.terrainProvider);
  scene.globe.terrainProviderChanged.addEventListener(reportFailedGround);
  scene.renderError.addEventListener((_: unknown, error: unknown) => {
    console.error(error);
    showMessage(`Drawing failed: ${messageOf(error).split('\n')[0]}`);
  });
  canvas.addEventListener('webglcontextlost', () => showMessage('The browser has stopped drawing this page.'));
}

function reportFailedTiles(tileset: Cesium3DTileset): void {
  tileset.tileFailed.addEventListener(({ url, message }: { url: string; message: string }) => {
    console.error(`${url}: ${message}`);
    showMessage('Some buildings could not be loaded.');
  });
}

function reportFailedGround(ground: TerrainProvider): void {
  ground.errorEvent.addEventListener(() => showMessage('Part of the ground could not be loaded.'));
}
