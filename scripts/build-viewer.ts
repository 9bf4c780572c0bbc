// Bundles viewer/ into dist/viewer, beside the part of CesiumJS that it uses. Every file is stored compressed.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { type BuildOptions, build, type Plugin } from 'esbuild';

const SOURCE = fileURLToPath(new URL('../viewer', import.meta.url));
const OUTPUT = fileURLToPath(new URL('../dist/viewer', import.meta.url));
const STYLES = fileURLToPath(new URL('../data/styles', import.meta.url));
const ASSETS = join(OUTPUT, 'assets');
const CESIUM = dirname(createRequire(import.meta.url).resolve('cesium/package.json'));

/** What CesiumJS fetches for this viewer. A feature that starts another worker needs it listed here. */
const CESIUM_FILES = [
  'index.js',
  'Assets/approximateTerrainHeights.json',
  'ThirdParty/draco_decoder.wasm',
  'Workers/createVerticesFromHeightmap.js',
  'Workers/decodeDraco.js',
  'Workers/incrementallyBuildTerrainPicker.js',
  'Workers/transferTypedArrayTest.js',
];

const WORTH_BROTLI = 10_000;

function readCesium(): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  const paths = new Set(CESIUM_FILES);
  for (const path of paths) {
    const bytes = readFileSync(join(CESIUM, 'Build/Cesium', path));
    files.set(path, bytes);
    if (!path.startsWith('Workers/')) continue;
    for (const [chunk] of bytes.toString().matchAll(/chunk-\w+\.js/g)) paths.add(`Workers/${chunk}`);
  }
  return files;
}

/** Returns the folder's name, which holds a hash of its content. */
function placeCesium(): string {
  const files = readCesium();
  const hash = createHash('sha256');
  for (const [path, bytes] of files) hash.update(path).update(bytes);
  const name = `cesium-${hash.digest('hex').slice(0, 8)}`;

  // The licence goes last, and so marks a whole copy.
  const licence = join(ASSETS, name, 'LICENSE.md');
  if (!existsSync(licence)) {
    const notices = readFileSync(join(CESIUM, 'LICENSE.md'));
    for (const [path, bytes] of files.set('LICENSE.md', notices)) writeCompressed(join(ASSETS, name, path), bytes);
    writeWhole(licence, notices);
  }
  return name;
}

/** Returns the names of the files. */
async function placeBundles(entries: string[], options?: BuildOptions): Promise<string[]> {
  const { outputFiles } = await build({
    entryPoints: entries.map((entry) => ({ in: join(SOURCE, entry), out: basename(entry, extname(entry)) })),
    entryNames: '[name]-[hash]',
    outdir: ASSETS,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    ...options,
    write: false,
  });
  for (const { path, contents } of outputFiles) writeCompressed(path, contents);
  return outputFiles.map(({ path }) => basename(path));
}

function placeViewer(cesiumFolder: string): Promise<string[]> {
  const prebuiltCesium: Plugin = {
    name: 'prebuilt-cesium',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^cesium$/ }, () => ({ path: `./${cesiumFolder}/index.js`, external: true })),
  };
  return placePage('index.html', ['main.ts', 'style.css'], {
    // What a tool imports on first use becomes a file of its own.
    splitting: true,
    chunkNames: 'part-[hash]',
    loader: { '.wasm': 'binary' },
    // glTF-Transform and Draco ask for these only when they run in Node.
    external: ['node:fs', 'node:path'],
    plugins: [prebuiltCesium],
  });
}

async function placeEditor(): Promise<string[]> {
  const [worker] = await placeBundles(['editor/preview/worker.ts']);
  const paths = readdirSync(STYLES, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.cga'));
  const styles = paths.sort().map((path) => [path.replaceAll(sep, '/'), readFileSync(join(STYLES, path), 'utf8')]);
  const define = {
    PREVIEW_WORKER: JSON.stringify(worker),
    BUILT_IN_STYLES: JSON.stringify(Object.fromEntries(styles)),
  };
  return [worker, ...(await placePage('editor.html', ['editor/editor.ts', 'editor/editor.css'], { define }))];
}

/** `entries` are what the page refers to. Returns the names of their bundles. */
async function placePage(file: string, entries: string[], options: BuildOptions): Promise<string[]> {
  const bundles = await placeBundles(entries, options);
  let page = readFileSync(join(SOURCE, file), 'utf8');
  for (const entry of entries) {
    const [stem, extension] = [basename(entry, extname(entry)), extname(entry).replace('.ts', '.js')];
    const name = bundles.find((bundle) => bundle.startsWith(`${stem}-`) && bundle.endsWith(extension));
    page = page.replace(`"${entry}"`, `"assets/${name}"`);
  }
  // Chromium asks for a linked icon again whenever the address changes, which it does as the user scrubs or pans.
  const icon = readFileSync(join(SOURCE, 'icon.svg'), 'base64');
  page = page.replace('"icon.svg"', `"data:image/svg+xml;base64,${icon}"`);
  writeCompressed(join(OUTPUT, file), Buffer.from(page));
  return bundles;
}

function writeCompressed(path: string, bytes: Uint8Array): void {
  writeWhole(`${path}.gz`, gzipSync(bytes, { level: 9 }));
  if (bytes.length < WORTH_BROTLI) return;
  writeWhole(`${path}.br`, brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 10 } }));
}

/** A server may be reading the folder. */
function writeWhole(path: string, bytes: Uint8Array): void {
  const temporaryPath = join(OUTPUT, `../viewer-${process.pid}.tmp`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporaryPath, bytes);
  renameSync(temporaryPath, path);
}

function removeAssetsOtherThan(names: string[]): void {
  for (const name of readdirSync(ASSETS)) {
    if (!names.includes(name.replace(/\.(gz|br)$/, ''))) rmSync(join(ASSETS, name), { recursive: true, force: true });
  }
}

const cesiumFolder = placeCesium();
const bundles = await Promise.all([placeViewer(cesiumFolder), placeEditor()]);
removeAssetsOtherThan([cesiumFolder, ...bundles.flat()]);
