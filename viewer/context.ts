import type { Cesium3DTileset, CesiumWidget } from 'cesium';
import type { GroundSurface } from '../tiler/geo/ground-surface.ts';
import type { CityManifest } from '../tiler/model/manifest.ts';
import type { CityClient } from './api.ts';
import type { Link } from './state/link.ts';
import type { Looks } from './state/looks.ts';
import type { Pointer } from './state/pointer.ts';
import type { Selection } from './state/selection.ts';
import type { Toolbox } from './ui/toolbox.ts';

/** The open city. Every tool is a function of this, and scripts find it at `window.cityloom`. */
export interface ViewerContext {
  widget: CesiumWidget;
  /** A new revision replaces this, the manifest and perhaps the ground, so a tool looks them up at each use. */
  tileset: Cesium3DTileset;
  /** Each is called with every later tileset, before it starts to load. */
  tilesetListeners: ((tileset: Cesium3DTileset) => void)[];
  /** Each is called once a new revision is on the screen. */
  revisionListeners: (() => void)[];
  city: CityClient;
  manifest: CityManifest;
  ground: GroundSurface;
  selection: Selection;
  looks: Looks;
  pointer: Pointer;
  link: Link;
  toolbox: Toolbox;
}

declare global {
  interface Window {
    cityloom?: ViewerContext;
  }
}
