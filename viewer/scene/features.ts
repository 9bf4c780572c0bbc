import type { Cesium3DTileContent, Cesium3DTileFeature } from 'cesium';

const names = new WeakMap<Cesium3DTileContent, string>();

/** CesiumJS leaves this out of its types. */
export function contentOf(feature: Cesium3DTileFeature): Cesium3DTileContent {
  return (feature as Cesium3DTileFeature & { content: Cesium3DTileContent }).content;
}

/** The file's name, as in `0123456789abcdef0123.glb`. */
export function tileNameOf(content: Cesium3DTileContent): string {
  const name = names.get(content) ?? content.url.replace(/\?.*/, '').replace(/.*\//, '');
  names.set(content, name);
  return name;
}
