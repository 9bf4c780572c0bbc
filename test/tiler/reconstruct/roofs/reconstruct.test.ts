import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Las } from 'copc';
import proj4 from 'proj4';
import { describe, expect, it } from 'vitest';
import { BuildLog } from '../../../../tiler/build/build-log.ts';
import { geoidHeight } from '../../../../tiler/geo/crs/geoid.ts';
import { boundsOfParts } from '../../../../tiler/model/bounds.ts';
import { readBuildings } from '../../../../tiler/read/index.ts';
import { reconstructRoofs } from '../../../../tiler/reconstruct/roofs/reconstruct.ts';
import { faultOf, runCli } from '../../../support/cli.ts';
import { temporaryFolder } from '../../../support/folders.ts';
import { dataPath, describeWithData } from '../../../support/real-data.ts';
import { type LasLayout, writeLas } from '../las/write.ts';
import { judge, rmsDistance } from './judge.ts';
import { GROUND, HOUSES, scan } from './scenes.ts';

// A gabled house in New York, scanned in metres around a point of UTM zone 18.
const UTM = '+proj=utm +zone=18 +datum=WGS84';
const LONG_ISLAND =
  '+proj=lcc +lat_0=40.1666666666667 +lon_0=-74 +lat_1=41.0333333333333 +lat_2=40.6666666666667 +x_0=300000 +ellps=GRS80 +units=us-ft';
const FOOT = 1200 / 3937;
const ORIGIN = [585_000, 4_511_000];
const [LON, LAT] = proj4(UTM, 'WGS84', ORIGIN);
const POINTS = scan(HOUSES.gabled, { density: 5 });

interface Scene {
  system?: string;
  layout?: LasLayout;
  height?(z: number): number;
  /** The footprints are in the UTM zone and say so, instead of in degrees. */
  isProjected?: boolean;
}

function sceneOf({ system = UTM, layout, height = (z) => z, isProjected }: Scene) {
  const folder = temporaryFolder();
  const placer = (target: string) => {
    const { forward } = proj4(UTM, target);
    return (x: number, y: number) => forward([ORIGIN[0] + x, ORIGIN[1] + y]);
  };
  const [toCloud, toFootprints] = [placer(system), placer(isProjected ? UTM : 'WGS84')];
  const points = POINTS.map((point) => {
    const [x, y] = toCloud(point.x, point.y);
    return { ...point, x, y, z: height(point.z) };
  });
  // The house lies across two tiles.
  const clouds = [points.slice(0, points.length / 2), points.slice(points.length / 2)].map((half, i) => {
    writeFileSync(join(folder, `${i}.las`), writeLas(half, layout));
    return join(folder, `${i}.las`);
  });
  const feature = (name: string, east: number) => ({
    type: 'Feature',
    properties: { name, year: 1931 },
    geometry: {
      type: 'Polygon',
      coordinates: [
        [
          [-7, -4],
          [7, -4],
          [7, 4],
          [-7, 4],
          [-7, -4],
        ].map(([x, y]) => toFootprints(x + east, y)),
      ],
    },
  });
  const crs = isProjected ? { type: 'name', properties: { name: 'EPSG:32618' } } : undefined;
  const footprints = join(folder, 'plots.geojson');
  writeFileSync(
    footprints,
    JSON.stringify({ type: 'FeatureCollection', crs, features: [feature('house', 0), feature('far', 500)] }),
  );
  return { folder, options: { clouds, footprints, id: 'name', output: join(folder, 'roofs.city.jsonl') } };
}

const argumentsOf = ({ clouds, footprints, output }) => [
  'reconstruct',
  'roofs',
  ...clouds,
  '--footprints',
  footprints,
  '-o',
  output,
];

describe('reconstructRoofs', () => {
  const inUtm = { layout: { keys: { 3072: 32618 } } };
  const inFeet = { system: LONG_ISLAND, height: (z: number) => z / FOOT };

  it.each([
    ['the system in its header', inUtm, {}, 32618],
    ["the footprints' system", { isProjected: true }, {}, 32618],
    ['the system of a flag', {}, { cloudCrs: 'EPSG:32618' }, 32618],
    ['a system without a code', { system: LONG_ISLAND }, { cloudCrs: LONG_ISLAND, verticalUnit: 'm' }, 32618],
    ['feet', { ...inFeet, layout: { keys: { 3072: 2263 } } }, {}, 2263],
    ['feet with heights in metres', { system: LONG_ISLAND, layout: { keys: { 3072: 2263, 4099: 9001 } } }, {}, 2263],
    ['degrees', { system: 'WGS84', layout: { keys: { 1024: 2, 2048: 4326 }, scale: [1e-8, 1e-8, 1e-3] } }, {}, 32618],
    ['Web Mercator', { system: 'EPSG:3857', layout: { keys: { 3072: 3857 } } }, {}, 32618],
    [
      'ellipsoidal heights',
      { ...inUtm, height: (z: number) => z + geoidHeight(LON, LAT) },
      { verticalDatum: 'ellipsoid' },
      32618,
    ],
  ] as const)('writes a cloud in %s so that a build finds its place and height', async (_, scene, flags, code) => {
    const { options } = sceneOf(scene as Scene);
    expect(await reconstructRoofs({ ...options, ...flags })).toMatchObject({
      crs: `EPSG:${code}`,
      buildings: 1,
      roofTypes: { gabled: 1 },
      skipped: [{ id: 'far', reason: 'the clouds have no points there' }],
    });
    const log = new BuildLog({ inputs: [], attribution: [], strict: true });
    const buildings = [];
    for await (const building of readBuildings([options.output], {}, log, { add: async () => undefined }))
      buildings.push(building);
    expect(buildings).toMatchObject([{ id: 'house', attributes: { year: 1931, cityloom_reconstructed: 'lidar' } }]);
    const { west, east, south, north, top } = boundsOfParts(buildings[0].parts);
    expect([(west + east) / 2, (south + north) / 2]).toEqual([expect.closeTo(LON, 6), expect.closeTo(LAT, 6)]);
    expect(top).toBeCloseTo(GROUND + 10 + geoidHeight(LON, LAT), 1);
    expect(log.findings().warnings).toEqual([]);
  });

  it('says where each lies if cloud and footprints do not meet, and keeps an earlier result', async () => {
    const { folder, options } = sceneOf({ ...inFeet, isProjected: true });
    writeFileSync(options.output, 'earlier');
    const before = readdirSync(folder);
    await expect(reconstructRoofs(options)).rejects.toThrow(
      /0\.las: the cloud names no coordinate system.*EPSG:32618.*--cloud-crs/,
    );
    expect([readFileSync(options.output, 'utf8'), readdirSync(folder)]).toEqual(['earlier', before]);
  });

  it("asks for the cloud's system if the footprints are in degrees", async () => {
    const { options } = sceneOf({});
    await expect(reconstructRoofs(options)).rejects.toThrow(/names no coordinate system.*--cloud-crs/);
    await expect(reconstructRoofs({ ...options, crs: 'EPSG:32618' })).rejects.toThrow(/--cloud-crs instead of --crs/);
  });

  it('takes footprints from solids', async () => {
    const { folder, options } = sceneOf(inUtm);
    await reconstructRoofs(options);
    const output = join(folder, 'again.city.jsonl');
    await reconstructRoofs({ clouds: options.clouds, footprints: options.output, output });
    const [[first], [second]] = [options.output, output].map((path) => judge(readFileSync(path, 'utf8')));
    expect([second.id, second.volume]).toEqual(['house', expect.closeTo(first.volume, 0)]);
  });

  it('never writes over an input', async () => {
    const { options } = sceneOf(inUtm);
    symlinkSync(options.footprints, options.output);
    await expect(reconstructRoofs(options)).rejects.toThrow(/is one of the inputs/);
  });

  it('writes the same bytes from the command, for a folder of clouds', async () => {
    const { folder, options } = sceneOf(inUtm);
    const summary = await reconstructRoofs(options);
    const first = readFileSync(options.output, 'utf8');
    const [result, failure] = await Promise.all([
      runCli([...argumentsOf({ ...options, clouds: [folder] }), '--id', 'name', '--json']),
      runCli(argumentsOf({ ...options, clouds: [options.footprints] })),
    ]);
    expect(JSON.parse(result.stdout)).toEqual(summary);
    expect(readFileSync(options.output, 'utf8')).toBe(first);
    expect(faultOf(failure)).toMatch(/is no LAS or LAZ file/);
  });
});

describeWithData('the east of Delft', () => {
  it('becomes closed solids that lie close to its points', async () => {
    const cloud = dataPath('lidar/delft/ahn3_cropped_2.laz');
    const output = join(temporaryFolder(), 'delft.city.jsonl');
    await reconstructRoofs({ clouds: [cloud], footprints: dataPath('lidar/delft/bgt_pand.sqlite'), output });
    const buildings = judge(readFileSync(output, 'utf8'));
    const file = readFileSync(cloud);
    const view = Las.View.create(await Las.PointData.decompressFile(file), Las.Header.parse(file));
    const [x, y, z, kind] = ['X', 'Y', 'Z', 'Classification'].map(view.getter);
    const points = Array.from({ length: view.pointCount }, (_, i) => i)
      .filter((i) => kind(i) === 6 && i % 4 === 0)
      .map((i) => [x(i), y(i), z(i)]);
    const errors = buildings.map((building) =>
      rmsDistance(
        building,
        points.filter(([x, y]) => building.covers(x, y)),
      ),
    );
    expect(buildings.length).toBeGreaterThan(10);
    expect(buildings.filter(({ isClosed }) => !isClosed)).toEqual([]);
    expect(errors.filter((error) => error < 0.2).length).toBeGreaterThan(buildings.length / 2);
  });
});
