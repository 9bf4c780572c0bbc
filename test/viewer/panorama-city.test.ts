import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Vector3 } from 'three';
import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/server/node.ts';
import { Anchor } from '../../viewer/panorama/city/anchor.ts';
import { chooseTiles } from '../../viewer/panorama/city/choose-tiles.ts';
import { tileMeshes } from '../../viewer/panorama/city/tile-meshes.ts';
import { VERTEX } from '../../viewer/panorama/scene.ts';
import { temporaryFolder } from '../support/folders.ts';
import { finestCorners } from './panorama-rays.ts';
import { buildTown, hillsideHouses } from './town.ts';

const HOUSES = hillsideHouses(2).map((house) => ({ ...house, base: 0 }));
const STYLE = `
  Measured --> case { slope < 80: draw | else: [ draw ] extra(relief) repeat(x, 4.5) Ball }
  Ball --> colour(#ff0000) scale(4, 3, 2) centre(xy) insert("sphere")
`;

it('takes facades with their instances from nearby, coarser tiles from afar, and none beyond the haze', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'balls.cga'), STYLE);
  const file = await buildTown(folder, 'styled', HOUSES, { style: join(folder, 'balls.cga') });
  const server = await serve({ files: [file], port: 0 });
  onTestFinished(server.close);
  const url = `${server.url}/cities/styled/tileset.json`;
  const readRoot = async (address: string) => (await (await fetch(address)).json()).root;
  const anchor = new Anchor({ lon: 30, lat: 1 });

  async function cornersFrom(lat: number) {
    const corners: { position: Vector3; id: string }[] = [];
    for (const tile of await chooseTiles(url, readRoot, { lon: 30.00015, lat, height: 1.7 }, 1 / 80)) {
      const glb = new Uint8Array(await (await fetch(tile.url)).arrayBuffer());
      for (const { vertices, indices, ids } of await tileMeshes(glb, tile.origin, anchor)) {
        for (const at of indices.map((index) => index * VERTEX.width)) {
          corners.push({ position: new Vector3().fromArray(vertices, at), id: ids[vertices[at + VERTEX.feature]] });
        }
      }
    }
    return corners;
  }

  const [near, expected] = [await cornersFrom(1), await finestCorners(url)];
  expect(near.length).toBe(expected.length);
  const gaps = near.map(({ position }, i) => position.distanceTo(new Vector3(...anchor.point(expected[i].toArray()))));
  expect(gaps.filter((gap) => !(gap < 0.001))).toEqual([]);
  const houseAt = ({ x, y }: Vector3) => `house-${+(x > 16) + 2 * +(y > 16)}`;
  expect(near.filter(({ position, id }) => id !== houseAt(position))).toEqual([]);

  const far = await cornersFrom(1.05);
  expect(far.length).toBeGreaterThan(0);
  expect(far.length).toBeLessThan(near.length / 10);
  expect(await cornersFrom(1.2)).toEqual([]);
});
