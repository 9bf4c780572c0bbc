import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { partsOfFacade } from '../../../../tiler/grammar/derive/facade-parts.ts';
import { mapped, scaled, wholeOf } from '../../../../tiler/reconstruct/facade/box.ts';
import { planFiles } from '../../../../tiler/reconstruct/facade/files.ts';
import { reconstructFacades } from '../../../../tiler/reconstruct/facade/reconstruct.ts';
import { resultSchema } from '../../../../tiler/reconstruct/facade/result.ts';
import { depthMapOf } from '../../../../tiler/reconstruct/facade/scan/depth-map.ts';
import { evidenceOf } from '../../../../tiler/reconstruct/facade/scan/evidence.ts';
import { wallIn } from '../../../../tiler/reconstruct/facade/scan/read.ts';
import { register } from '../../../../tiler/reconstruct/facade/scan/register.ts';
import { runCli } from '../../../support/cli.ts';
import { temporaryFolder } from '../../../support/folders.ts';
import { validationFaults } from '../../../support/glb.ts';
import { drawnWall, PAINT } from './drawn-walls.ts';
import { generatedScan, plyOf } from './generated-scans.ts';
import { matches, overlapOf } from './scoring.ts';

const resultAt = (path: string) => resultSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
const windowsIn = ({ elements }) => elements.filter(({ type }) => type === 'window');
const ignore = () => {};

describe('reconstructing from photos', () => {
  it("answers in a large photo's own pixels, with the wall below the roof at the given size", async () => {
    const [out, wall] = [temporaryFolder(), drawnWall({ isOrnate: true })];
    await wall.image().resize(1800).toFile(join(out, 'a.png'));
    const { facades } = await reconstructFacades({ photos: [join(out, 'a.png')], out, height: 13 });
    const result = resultAt(join(out, 'a.json'));
    const belowTheRailings = wall.windows.slice(8).map((box) => scaled(box, 6));
    expect(matches(belowTheRailings, windowsIn(result))).toBe(8);
    expect(result).toMatchObject({ scaleEstimated: false, warnings: [], frame: { width: 1800 } });
    expect(result.facade).toMatchObject({ width: expect.closeTo(12, 0), height: 13, texture: 'a.texture.jpg' });
    expect(result.facade.paints?.wall).toBe(PAINT.wall);
    expect(Math.abs(result.wall.y - 6 * wall.eaves)).toBeLessThan(20);
    expect(await validationFaults(readFileSync(facades[0].files.model))).toEqual([]);
  });

  it('goes on past bad files, says which picture is no facade, and exits 1', async () => {
    const cwd = temporaryFolder();
    await sharp({ create: { width: 2000, height: 16, channels: 3, background: 'skyblue' } }).toFile(
      join(cwd, 'sky.png'),
    );
    writeFileSync(join(cwd, 'cut.jpg'), (await drawnWall().image().jpeg().toBuffer()).subarray(0, 1500));
    const args = ['reconstruct', 'facade', 'cut.jpg', 'gone.jpg', 'sky.png', '--json'];
    const { code, stdout, stderr } = await runCli(args, { cwd });
    expect(code).toBe(1);
    expect(stderr).toMatch(/^cityloom: gone.jpg: no such file.*\ncityloom: cut.jpg: cannot be read as a picture.*\n$/);
    expect(JSON.parse(stdout)).toMatchObject({ facades: [{ input: 'sky.png', isFacade: false }], failures: [{}, {}] });
    expect(resultAt(join(cwd, 'sky.json')).warnings).toEqual([expect.stringContaining('probably no facade')]);
  });

  it('refuses a style that does not exist', async () => {
    await expect(reconstructFacades({ photos: ['a.jpg'], style: 'rococo' })).rejects.toThrow(/rococo: no such style/);
  });

  it("gives no two sources one name, and none an input's", () => {
    const folder = temporaryFolder();
    const sources = ['a.jpg', 'A.png', 'a-2.jpg', 'b.jpg', 'b.overlay.jpg'].map((name) => join(folder, name));
    for (const source of sources) writeFileSync(source, '');
    const names = planFiles(sources, [], `${folder}/.`, ignore).map(({ result }) => basename(result, '.json'));
    expect(names).toEqual(['a', 'A-3', 'a-2', 'b-2', 'b.overlay']);
  });
});

describe('reconstructing from generated scans', () => {
  it('finds the hidden windows, the recess and a balcony', async () => {
    const [out, scan] = [temporaryFolder(), generatedScan(1, { density: 90, cleaned: false, balcony: true })];
    writeFileSync(join(out, 'wall.ply'), plyOf(scan.points));
    await reconstructFacades({ scan: join(out, 'wall.ply'), out });
    const result = resultAt(join(out, 'wall.json'));
    const found = windowsIn(result).map((box) => mapped(box, wholeOf(result.frame), wholeOf(scan)));
    expect(matches(scan.windows, found)).toBeGreaterThanOrEqual(0.9 * scan.windows.length);
    const nodes = partsOfFacade(result.facade.tree, scan.width, scan.height).map(({ node }) => node);
    expect(nodes).toContainEqual(
      expect.objectContaining({ kind: 'window', depth: expect.closeTo(scan.settings.recess, 1) }),
    );
    expect(nodes).toContainEqual(expect.objectContaining({ band: 'balcony', depth: expect.closeTo(0.9, 1) }));
  });

  it('finds the wall in millimetres, and asks for a size without one', () => {
    const scan = generatedScan(2, { density: 40, hidden: 0 });
    const points = scan.points.map(([x, y, z]): [number, number, number] => [1000 * x, 1000 * z, -1000 * y]);
    expect(wallIn(points, 'a.ply', { seed: 1, up: 'y', width: scan.width }, ignore).height).toBeCloseTo(scan.height, 0);
    expect(() => wallIn(points, 'a.ply', { seed: 1, up: 'y' }, ignore)).toThrow(
      /a.ply: .* cannot be metres; give --width/,
    );
  });

  it.each([
    ['the pavement', 1003],
    ['the wall on its side', 2],
  ])('takes y for up where %s stands along z', (_, seed) => {
    const scan = generatedScan(seed, { density: 40, hidden: 0 });
    const points = scan.points.map(([x, y, z]): [number, number, number] => [x, z, -y]);
    const warnings: string[] = [];
    expect(wallIn(points, 'a.obj', { seed: 1 }, (warning) => warnings.push(warning)).height).toBeCloseTo(
      scan.height,
      0,
    );
    expect(warnings).toEqual([expect.stringContaining('y was taken as up')]);
  });

  it('lays a scan on a photo that shows more than the wall, and not on another wall', () => {
    const scan = generatedScan(3, { density: 60, cleaned: false });
    const evidence = evidenceOf(depthMapOf(wallIn(scan.points, 'a.ply', { seed: 1 }, ignore)));
    const place = { x: 30, y: 70, width: 30 * scan.width, height: 30 * scan.height };
    const photo = { x: 0, y: 0, width: place.width + 45, height: place.height + 85 };
    const windows = scan.windows.map((box) => mapped(box, wholeOf(scan), place));
    const found = register(evidence, windows, photo) ?? photo;
    const laid = windows.map((box) => overlapOf(box, mapped(box, place, found)));
    expect(Math.min(...laid)).toBeGreaterThan(0.6);
    const other = generatedScan(4, { density: 0, hidden: 0 });
    expect(
      register(
        evidence,
        other.windows.map((box) => mapped(box, wholeOf(other), photo)),
        photo,
      ),
    ).toBeUndefined();
  });
});
