import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../../../src/server/node.ts';
import { build } from '../../../../tiler/build/build.ts';
import { readBuilding, readManifest } from '../../../../tiler/model/source.ts';
import { buildingModel } from '../../../../tiler/query/models.ts';
import { attachFacade, detachFacade, listWalls } from '../../../../tiler/reconstruct/attach/attach.ts';
import { readResult } from '../../../../tiler/reconstruct/attach/read-result.ts';
import { buildTown, gridTown, squareFeature, walkTiles, writeGeoJson } from '../../../support/cities.ts';
import { runCli } from '../../../support/cli.ts';
import { temporaryFolder } from '../../../support/folders.ts';
import { jsonOfGlb, validationFaults } from '../../../support/glb.ts';
import { updatableTown, withProperties } from '../../update/updating.ts';

const ID = 'way/1';
const HOUSE = squareFeature(ID, 10, 0.999, { height: 9 });
const NEIGHBOUR = squareFeature('next', 10.0001, 0.999, { height: 9 });
const TOWN = [...gridTown(2), HOUSE, NEIGHBOUR];
const tree = { kind: 'grid', rows: 3, columns: 4, cells: [{ kind: 'window', width: 1.2, height: 1.8 }] };
const FACADE = { width: 11, height: 9, tree, paints: { wall: '#b06040' } };
const JPEG = await sharp({ create: { width: 40, height: 40, channels: 3, background: '#b06040' } })
  .jpeg()
  .toBuffer();

function writeResult(more = {}) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'a.jpg'), JPEG);
  const frame = { width: 80, height: 80 };
  const wall = { x: 0, y: 20, width: 80, height: 60 };
  const facade = { ...FACADE, texture: 'a.jpg' };
  const result = { version: 1, photo: 'a.jpg', frame, wall, facade, confidence: 0.9, scaleEstimated: true };
  writeFileSync(join(folder, 'a.json'), JSON.stringify({ ...result, warnings: [], elements: [], ...more }));
  return join(folder, 'a.json');
}

const picturesOf = (city) => [...city.keys()].filter((key) => key.startsWith('pictures/'));

describe('attachFacade', () => {
  it('gives one building of a plain city the facade levels, until it is taken off again', async () => {
    const { city, path } = await updatableTown(TOWN);
    const keysBefore = (await walkTiles(city)).tiles.map(({ key }) => key);
    await attachFacade({ city: path, result: writeResult(), building: ID, wall: 'south', texture: true });

    const derived = (await walkTiles(city)).tiles.filter(({ key }) => /openings|relief/.test(key ?? ''));
    expect(derived.map(({ glb }) => jsonOfGlb(glb).images.length)).toEqual([1, 1]);
    for (const { glb } of derived) {
      expect(jsonOfGlb(glb).extensions.EXT_structural_metadata.propertyTables[0].count).toBe(1);
      expect(Buffer.from(glb).includes('reconstructed')).toBe(true);
    }
    const { style, columns } = await readManifest(city);
    expect([style, columns.map(({ name }) => name).sort()]).toEqual([
      undefined,
      ['cityloom_facade', 'cityloom_height_source', 'height'],
    ]);
    const model = await buildingModel(city, await readBuilding(city, ID), 1e6);
    expect([jsonOfGlb(model).nodes[0].extras.level, jsonOfGlb(model).images.length]).toEqual(['relief', 1]);
    expect(await validationFaults(model)).toEqual([]);
    expect(picturesOf(city)).toHaveLength(2);

    await detachFacade({ city: path, building: ID });
    expect((await walkTiles(city)).tiles.map(({ key }) => key)).toEqual(keysBefore);
    expect(picturesOf(city)).toEqual([]);
  });

  it('finds a wall by direction, bearing, number or place, and refuses to guess', async () => {
    const { path } = await updatableTown(TOWN, { style: 'haussmann' });
    const walls = await listWalls(path, ID);
    expect(walls.map(({ bearing, isParty }) => [bearing, isParty])).toEqual([
      [0, false],
      [90, true],
      [180, false],
      [270, false],
    ]);
    const result = writeResult();
    const attach = (wall, more = {}) => attachFacade({ city: path, result, building: ID, wall, ...more });
    for (const wall of ['W', 'West', '260deg', 4, '9.9999,0.99905']) expect((await attach(wall)).wall.number).toBe(4);
    await expect(attach(undefined)).rejects.toThrow(/Walls 1, 3, 4 could all be meant/);
    await expect(attach('north-west')).rejects.toThrow(/Walls 1, 4 could/);
    await expect(attach('180')).rejects.toThrow(/no wall 180.*180deg/);
    await expect(attach('0.99905,9.9999')).rejects.toThrow(/longitude first/);
    await expect(attach('N', { result: writeResult({ confidence: 0.1 }) })).rejects.toThrow(/0\.10.*--force/);
    await expect(attach('N', { result: writeResult({ photo: '../a.jpg' }) })).rejects.toThrow(/outside its folder/);
    await attach('N', { result: writeResult({ confidence: 0.1 }), force: true });
    expect((await listWalls(path, ID)).map(({ hasFacade }) => hasFacade)).toEqual([true, false, false, true]);
    await expect(detachFacade({ city: path, building: ID })).rejects.toThrow(/Walls 1, 4 could/);
  });

  it('leaves the far tiles of a styled district as they are', async () => {
    const { city, path } = await updatableTown([...gridTown(7), HOUSE], { style: 'haussmann' });
    const recipes = () => [...city.keys()].filter((key) => key.startsWith('recipes/')).length;
    const before = recipes();
    await attachFacade({ city: path, result: writeResult(), building: ID, wall: 'south' });
    expect(before).toBeGreaterThan(1);
    expect(recipes()).toBe(before + 1);
  });

  it('keeps a facade while its wall stands, and says when one is lost', async () => {
    const { city, path, update } = await updatableTown(TOWN);
    const attach = () => attachFacade({ city: path, result: writeResult(), building: ID, wall: 'south' });
    await attach();
    expect(await update([HOUSE])).toMatchObject({ unchanged: 1, warnings: [] });
    expect(await update([withProperties(HOUSE, { height: 12 })])).toMatchObject({ replaced: 1, warnings: [] });
    expect((await listWalls(path, ID))[2]).toMatchObject({ height: 12, hasFacade: true });

    const { warnings } = await update([squareFeature(ID, 10, 0.998, { height: 9 })]);
    expect([warnings, picturesOf(city)]).toEqual([[expect.stringMatching(/way\/1 .* is dropped/)], []]);
    expect((await readBuilding(city, ID)).attributes).not.toHaveProperty('cityloom_facade');
    await attach();
    const rebuilt = await build({ inputs: [writeGeoJson(temporaryFolder(), TOWN)], output: path, jobs: 1 });
    expect(rebuilt.warnings).toContainEqual(expect.stringMatching(/had facades on 1 /));
  });
});

it('names a wall of several faces by its middle', async () => {
  const bent = structuredClone(HOUSE);
  bent.geometry.coordinates[0].splice(1, 0, [10.00003, 0.998998]);
  const { summary } = await buildTown([bent], { jobs: 1 });
  const south = (await listWalls(summary.output, ID)).filter(({ bearing }) => Math.abs(bearing - 180) < 12);
  expect(south.map(({ at }) => (at[0] - 10) * 111_303)).toEqual([expect.closeTo(5.57, 1)]);
});

it('takes the facades that a source gives out of its attributes', async () => {
  const given = (feature, facade) => withProperties(feature, { cityloom_facades: [{ at: [10.00005, 0.999], facade }] });
  const { city, summary } = await buildTown([given(HOUSE, FACADE), given(NEIGHBOUR, { ...FACADE, width: 0 })], {
    jobs: 1,
  });
  const { attributes, facades } = await readBuilding(city, ID);
  expect([facades[0].facade, Object.hasOwn(attributes, 'cityloom_facades')]).toEqual([FACADE, false]);
  expect(summary.levels.map(({ level }) => level)).toContain('relief');
  expect(summary.warnings).toContainEqual(expect.stringMatching(/next .*cityloom_facades\.0\.facade\.width/));
});

it('reads a result that was saved again with a byte order mark or in UTF-16', async () => {
  const path = writeResult();
  const [clean, text] = [await readResult(path), `\ufeff${readFileSync(path, 'utf8')}`];
  for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
    writeFileSync(path, bytes);
    expect(await readResult(path)).toEqual(clean);
  }
});

it('reads a facade without a photo', async () => {
  const path = writeResult();
  writeFileSync(path, JSON.stringify(FACADE));
  expect(await readResult(path)).toEqual({ facade: FACADE, confidence: 1, warnings: [] });
});

it('lists the walls on the command line when it has to ask', async () => {
  const { path } = await updatableTown(TOWN);
  const args = ['reconstruct', 'attach', path, writeResult(), '--building', ID];
  const asked = await runCli(args);
  expect([asked.code, asked.stderr]).toEqual([
    1,
    expect.stringMatching(/2 {2}E +90deg +11\.1 by 9\.0 m .* party wall/),
  ]);
  const { stdout } = await runCli([...args, '--wall', '3', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ building: ID, wall: { bearing: 180 }, warnings: [] });
});

it('serves and replaces the facades of a building over HTTP', async () => {
  const { path } = await updatableTown([...TOWN, squareFeature('odd/facades', 10.002, 1, { height: 5 })]);
  const writeToken = 'write-token-0123456789';
  const server = await serve({ files: [path], port: 0, access: { writeToken }, logLevel: 'error' });
  onTestFinished(server.close);
  const get = (url) => fetch(`${server.url}/${url}`);
  const address = `cities/town/buildings/${ID}/facades`;
  const put = (facades, token = writeToken) =>
    fetch(`${server.url}/${address}`, {
      method: 'PUT',
      headers: { Authorization: `Bearer ${token}` },
      body: JSON.stringify({ facades }),
    });
  const south = async () => (await (await get(address)).json()).walls[2];

  const { at } = await south();
  const picture = `data:image/jpeg;base64,${JPEG.toString('base64')}`;
  expect((await put([], 'another-token-0123456789')).status).toBe(401);
  const { revision } = await (await put([{ at, facade: { ...FACADE, texture: picture }, photo: picture }])).json();
  const { facade, photo } = await south();
  expect(facade).toEqual({ ...FACADE, texture: expect.stringMatching(/^cities\/town\/pictures\//) });
  expect((await get(photo)).headers.get('Content-Type')).toBe('image/jpeg');
  expect(await (await put([{ at, facade, photo }])).json()).toEqual({ id: ID, revision, warnings: [] });

  for (const [message, ...facades] of [
    [/no wall within/, { at: [10, 2], facade }],
    [/two facades/, { at, facade }, { at, facade }],
    [/facades\.0\.facade\.width/, { at, facade: { ...facade, width: -1 } }],
    [/is no picture/, { at, facade, photo: 'wall.jpg' }],
    [/cannot be read/, { at, facade, photo: 'data:image/png;base64,AAAA' }],
  ]) {
    expect((await (await put(facades)).json()).error).toEqual({ status: 422, message: expect.stringMatching(message) });
  }
  expect(await south()).toMatchObject({ facade, photo });
  expect((await (await get('cities/town/buildings/odd%2Ffacades')).json()).id).toBe('odd/facades');
});
