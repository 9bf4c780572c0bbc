import type { Colour } from '../model/building.ts';
import { assetOf, builtInAssets } from './assets.ts';
import { compileModule, type Library } from './compile/module.ts';
import type { Action } from './derive/run.ts';
import { GrammarError, type Place, suggest } from './language/errors.ts';
import { parseStyle } from './language/parse.ts';
import { PRELUDE } from './prelude.ts';

/** A style with every file that it needs, as plain data, so that a city can keep it and any runtime can run it. */
export interface StyleBundle {
  /** The file to begin with. */
  main: string;
  /** For each file, what the paths in it lead to. */
  links: Record<string, Record<string, string>>;
  texts: Record<string, string>;
  assets: Record<string, { positions: number[]; indices: number[] }>;
  images: Record<string, StyleImage>;
}

export interface StyleImage {
  base64: string;
  mimeType: 'image/jpeg' | 'image/png';
  cutout: boolean;
  /** What it blurs to. */
  colour: Colour;
}

/** The two ways into a style. */
export interface Style {
  /** Builds on a footprint. */
  lot: Action;
  /** Dresses a measured wall. */
  measured: Action;
}

/** What a city without a style runs: the prelude, but measured faces keep their own colours. */
export const PLAIN_STYLE = bundleOfText('Measured --> facade');

let plain: Style | undefined;

export function plainStyle(): Style {
  plain ??= compileStyle(PLAIN_STYLE);
  return plain;
}

/** A style of one text that names no file. */
export function bundleOfText(text: string, file = 'style'): StyleBundle {
  return { main: file, links: {}, texts: { [file]: text }, assets: {}, images: {} };
}

export function styleName({ main }: StyleBundle): string {
  return main.replace(/^.*\/|\.cga$/gi, '');
}

/**
 * Checks a style and makes it ready to run. Throws a `GrammarError` with the line and column of its first fault.
 *
 * @example
 * const style = compileStyle(bundleOfText('Wall --> colour(#b5705a)'));
 */
export function compileStyle(bundle: StyleBundle): Style {
  const { main, texts } = bundle;
  const module = compileModule(parseStyle(texts[main], main), libraryOf(bundle), {
    files: [main],
    total: { imports: 0 },
  });
  const [lot, measured] = ['Lot', 'Measured'].map((name) => {
    const rule = module.rule(name);
    if (rule?.parameters === 0) return rule.action;
    throw new GrammarError(
      { file: main, line: 1, column: 1 },
      `${name} is where a derivation begins`,
      'give it no parameters',
    );
  });
  return { lot, measured };
}

function libraryOf({ links, texts, assets, images }: StyleBundle): Library {
  const known = builtInAssets();
  const builtInNames = [...known.keys()];
  const follow = (path: string, from: Place, among: object, hint = 'check its path'): string => {
    const file = Object.hasOwn(links[from.file] ?? {}, path) ? links[from.file][path] : undefined;
    if (file !== undefined && Object.hasOwn(among, file)) return file;
    throw new GrammarError(from, `nothing named "${path}"`, hint);
  };
  return {
    prelude: parseStyle(PRELUDE, 'prelude'),
    open(path, from) {
      const file = follow(path, from, texts);
      return { file, declarations: parseStyle(texts[file], file) };
    },
    asset(path, from) {
      const file = builtInNames.includes(path) ? path : follow(path, from, assets, suggest(path, builtInNames));
      const asset = known.get(file) ?? assetOf(file, assets[file]);
      known.set(file, asset);
      return asset;
    },
    image(path, from) {
      const name = follow(path, from, images);
      return { name, colour: images[name].colour };
    },
  };
}
