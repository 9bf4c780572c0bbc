import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadStyle } from '../../tiler/build/load-style.ts';
import { bundleOfText, compileStyle } from '../../tiler/grammar/style.ts';
import { readDocument } from '../../tiler/reconstruct/attach/document.ts';
import { openFiles } from '../../viewer/editor/facade/disk.ts';
import { absentDraft } from '../../viewer/editor/facade/draft.ts';
import { resultOf } from '../../viewer/editor/facade/result.ts';
import { modelOf } from '../../viewer/editor/preview/model.ts';
import { builtInNames, builtInStyle, linked, nameOnDisk, ownFiles } from '../../viewer/editor/styles/files.ts';
import { SAMPLE_LOTS } from '../../viewer/editor/styles/samples.ts';
import { temporaryFolder } from '../support/folders.ts';

const paths = readdirSync('data/styles', { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.cga'));
const library = Object.fromEntries(
  paths.map((path) => [path.replaceAll(sep, '/'), readFileSync(join('data/styles', path), 'utf8')]),
);

describe("the editor's styles", () => {
  it.each(builtInNames(library))('link %s as a build does, and a download of it builds', async (name) => {
    const bundle = builtInStyle(name, library);
    expect(bundle.texts).toEqual((await loadStyle(name, undefined)).texts);
    const folder = temporaryFolder();
    for (const file of ownFiles(bundle)) {
      const path = join(folder, nameOnDisk(file));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bundle.texts[file]);
    }
    const style = await loadStyle(join(folder, `${name}.cga`), undefined);
    const building = SAMPLE_LOTS['A house'];
    const indices = (from) => modelOf({ style: from, building }).batches.map((batch) => batch.indices.length);
    expect(indices(style)).toEqual(indices(bundle));
  });

  it.each(['nowhere', 'parts/common.cga', '__proto__', 'constructor'])(
    'report the import of "%s" at its place',
    (path) => {
      const bundle = linked(bundleOfText(`\nimport "${path}"`, 'mine.cga'), library);
      expect(() => compileStyle(bundle)).toThrow(/^mine.cga:2:\d+: nothing named/);
    },
  );
});

it('previews a party wall blind, and looks at the wall in focus', () => {
  // The east wall of the 11 by 8 m house.
  const wall = { at: [11.1 / 111_319, 4 / 110_574], width: 8, bearing: 90 };
  const style = bundleOfText('Wall --> opening recess(1)');
  const derive = (more) => modelOf({ style, building: SAMPLE_LOTS['A house'], ...more });
  const triangles = (more) => derive(more).batches[0].indices.length / 3;
  expect(triangles({}) - triangles({ partyWalls: [wall] })).toBe(8);
  const { low, high } = derive({ focus: wall }).focus;
  expect([low, high].flat()).toEqual([5.6, -4, 0, 5.6, 4, 8.5].map((metres) => expect.closeTo(metres, 1)));
});

describe("the editor's JSON files", () => {
  const facade = { width: 10, height: 5, tree: { kind: 'door', width: 2, height: 3, left: 1 } } as const;
  const result = resultOf(facade, 'café.jpg', { width: 200, height: 100 });
  const text = JSON.stringify(result, null, 2);
  const read = (content: string | Buffer) => readDocument('a.json', Buffer.from(content));

  it.each([
    [9, 10],
    [14, 15],
  ])('are stretched to a gable of 10 to 15 m: %i m becomes %i', async (height, expected) => {
    const wall = { width: 20, height: 10, eaves: 10, apex: 15 };
    const file = new File([JSON.stringify({ ...facade, width: 20, height, texture: 'a.jpg' })], 'A.JSON');
    const { draft, warnings } = await openFiles([file], absentDraft(wall), wall);
    expect([draft.height, draft.tree.height]).toEqual([expected, expect.closeTo((3 * expected) / height)]);
    expect(warnings).toEqual([expect.stringContaining('a.jpg was not among the files')]);
  });

  it('place elements in pixels from the top left', () => {
    expect(result.elements).toEqual([{ type: 'door', x: 20, y: 40, width: 40, height: 60 }]);
  });

  it.each([
    ['UTF-8', text],
    ['UTF-8 with a mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(text, 'utf16le').swap16()],
  ])('are read from %s', (_, content) => {
    expect(read(content)).toEqual({
      facade,
      photo: { file: 'café.jpg', wall: { x: 0, y: 0, width: 1, height: 1 } },
      confidence: 1,
      warnings: [],
    });
  });

  it.each([
    ['save it as UTF-8', Buffer.from(text, 'latin1')],
    ['is not JSON', ''],
    ['at width', JSON.stringify({ ...facade, width: 1e-320 })],
    ['upgrade', JSON.stringify({ ...result, version: 2 })],
    ['a.json: at tree.width', JSON.stringify({ ...facade, tree: { ...facade.tree, width: -1 } })],
  ])('are refused with "%s"', (message, content) => expect(() => read(content)).toThrow(message));
});
