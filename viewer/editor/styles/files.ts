// A style's files as the editor keeps them: one bundle, whose imports are followed again after each change.
import { parseStyle } from '../../../tiler/grammar/language/parse.ts';
import { bundleOfText, type StyleBundle } from '../../../tiler/grammar/style.ts';

/** The texts of data/styles, by their path in it. */
export type Library = Record<string, string>;

const BUILT_IN = 'built-in/';

export function builtInNames(library: Library): string[] {
  return Object.keys(library).flatMap((path) => /^([^/]+)\.cga$/.exec(path)?.[1] ?? []);
}

export function builtInStyle(name: string, library: Library): StyleBundle {
  return linked(bundleOfText(library[`${name}.cga`], BUILT_IN + name), library);
}

/** The bundle with every import that it or the library can supply. The compiler reports the others. */
export function linked(bundle: StyleBundle, library: Library): StyleBundle {
  const texts = new Map(Object.entries(bundle.texts));
  const links = { ...bundle.links };
  const names = builtInNames(library);
  for (const [file, text] of texts) {
    for (const path of importsOf(text, file)) {
      const target = names.includes(path) ? BUILT_IN + path : beside(file, path);
      const shipped = target.startsWith(BUILT_IN) && Object.hasOwn(library, nameOnDisk(target));
      if (shipped && !texts.has(target)) texts.set(target, library[nameOnDisk(target)]);
      links[file] = { ...links[file], [path]: target };
    }
  }
  return { ...bundle, texts: Object.fromEntries(texts), links };
}

/** The main file, and those that must lie beside it on disk. A built-in style that is imported by name is not one. */
export function ownFiles({ main, texts }: StyleBundle): string[] {
  const files = new Set([main]);
  for (const file of files) {
    for (const path of importsOf(texts[file], file)) {
      const target = beside(file, path);
      if (path.includes('.') && !target.startsWith('../') && Object.hasOwn(texts, target)) files.add(target);
    }
  }
  return [...files];
}

export function nameOnDisk(file: string): string {
  const name = file.startsWith(BUILT_IN) ? file.slice(BUILT_IN.length) : file;
  return name.includes('.') ? name : `${name}.cga`;
}

function importsOf(text: string, file: string): string[] {
  try {
    return parseStyle(text, file).flatMap((declaration) => (declaration.kind === 'import' ? declaration.path : []));
  } catch {
    // The compiler meets the same fault, and reports it.
    return [];
  }
}

function beside(file: string, path: string): string {
  const steps = file.split('/').slice(0, -1);
  for (const step of path.split(/[/\\]/)) {
    if (step === '..' && steps.length && steps.at(-1) !== '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps.join('/');
}
