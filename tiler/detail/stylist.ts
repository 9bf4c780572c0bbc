import type { TileImage } from '../content/materials.ts';
import { compileStyle, plainStyle, type Style, type StyleBundle } from '../grammar/style.ts';
import type { CityManifest } from '../model/manifest.ts';
import { type CitySource, gunzip } from '../model/source.ts';

/** A style, ready to derive tiles with. */
export interface Stylist {
  style: Style;
  images: Map<string, TileImage>;
}

/** A server has about one style a city. */
const MAX_STYLES = 16;

const compiled = new Map<string, Stylist>();

/** The style under a key, which is a hash of it. Each thread compiles it once. Without a key, the prelude. */
export function stylistFor(key: string | undefined, load: () => StyleBundle): Stylist {
  if (key === undefined) return { style: plainStyle(), images: new Map() };
  if (compiled.size > MAX_STYLES) compiled.clear();
  const stylist = compiled.get(key) ?? stylistOf(load());
  compiled.set(key, stylist);
  return stylist;
}

export async function readStylist(source: CitySource, { style }: CityManifest): Promise<Stylist> {
  const body = style && (await source.get(style.key));
  const bundle = body && (await gunzip(body));
  return stylistFor(bundle && style?.key, () => JSON.parse(new TextDecoder().decode(bundle)));
}

/** A style's images, and the textures of some known facades. */
export function withTextures(images: Stylist['images'], jpegs: [name: string, bytes: Uint8Array][]): Stylist['images'] {
  const all = new Map(images);
  for (const [name, bytes] of jpegs) all.set(name, { bytes, mimeType: 'image/jpeg', cutout: false });
  return all;
}

export function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function stylistOf(bundle: StyleBundle): Stylist {
  const images = Object.entries(bundle.images).map(([name, { base64, mimeType, cutout }]): [string, TileImage] => [
    name,
    { bytes: fromBase64(base64), mimeType, cutout },
  ]);
  return { style: compileStyle(bundle), images: new Map(images) };
}
