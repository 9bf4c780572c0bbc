import { CELLS, FINEST_LEVEL } from '../../../tiler/geo/ground-grid.ts';
import type { GroundSurface } from '../../../tiler/geo/ground-surface.ts';
import { cross, normalize, subtract, type Vector3 } from '../../../tiler/geometry/vector.ts';
import type { Mesh } from '../scene.ts';
import { type Anchor, type Place, walk } from './anchor.ts';
import { RANGE } from './choose-tiles.ts';

/** The globe's, in linear light. */
const COLOUR = [0.23, 0.255, 0.215];
const FIRST_RADIUS = 2;
const METRES_POLE_TO_POLE = 20_000_000;

/** The ground in rings around a place, so that it is about as fine in the picture everywhere. */
export async function groundMesh(ground: GroundSurface, centre: Place, anchor: Anchor): Promise<Mesh> {
  const spokes = ground.isLevel ? 24 : 96;
  const growth = 1 + (2 * Math.PI) / spokes;
  const rings = Math.ceil(Math.log(RANGE / FIRST_RADIUS) / Math.log(growth)) + 2;
  const heightAt = heightSampler(ground);
  const points = await Promise.all(
    Array.from({ length: rings * spokes }, async (_, i) => {
      const radius = i < spokes ? 0 : FIRST_RADIUS * growth ** (Math.floor(i / spokes) - 1);
      const place = walk(centre, (2 * Math.PI * (i % spokes)) / spokes, radius);
      return anchor.place(place, await heightAt(place, radius));
    }),
  );

  const beside = (i: number, step: number): number => i - (i % spokes) + ((i + spokes + step) % spokes);
  const normalAt = (i: number): Vector3 => {
    if (i < spokes) return normalAt(i + spokes);
    const outwards = subtract(points[i + spokes] ?? points[i], points[i - spokes]);
    return normalize(cross(subtract(points[beside(i, 1)], points[beside(i, -1)]), outwards));
  };
  const vertices = points.flatMap((point, i) => [...point, 0, ...normalAt(i), 0, ...COLOUR, 0]);
  const indices = points.slice(spokes).flatMap((_, i) => {
    const next = beside(i, 1);
    return [i, next + spokes, i + spokes, ...(i < spokes ? [] : [i, next, next + spokes])];
  });
  const finish = { ids: [], opacity: 1, isDoubleSided: false, isGround: true };
  return { vertices: new Float32Array(vertices), indices: new Uint32Array(indices), ...finish };
}

/** Reads far heights from coarse tiles, which are few. */
function heightSampler(ground: GroundSurface): (place: Place, distance: number) => Promise<number> {
  const heightmaps = new Map<string, Promise<Float32Array>>();
  return async ({ lon, lat }, distance) => {
    const level = Math.floor(Math.log2(METRES_POLE_TO_POLE / (2 * distance)));
    if (ground.isLevel || level >= FINEST_LEVEL) return ground.heightAt(lon, lat);
    const rows = 2 ** level;
    const [x, y] = [((lon / 180 + 1) % 2) * rows, Math.min(0.5 - lat / 180, 1 - 1e-12) * rows];
    const tile = { level, x: Math.floor(x), y: Math.floor(y) };
    const key = Object.values(tile).join();
    const heightmap = heightmaps.get(key) ?? ground.heightmap(tile, CELLS + 1);
    heightmaps.set(key, heightmap);

    const heights = await heightmap;
    const [column, row] = [(x % 1) * CELLS, (y % 1) * CELLS];
    const first = Math.floor(row) * (CELLS + 1) + Math.floor(column);
    const inRow = (at: number): number => heights[at] + (column % 1) * (heights[at + 1] - heights[at]);
    return inRow(first) + (row % 1) * (inRow(first + CELLS + 1) - inRow(first));
  };
}
