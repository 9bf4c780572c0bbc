import { add, scale, type Vector3 } from '../geometry/vector.ts';
import type { Bounds } from '../model/bounds.ts';
import type { TileSettings } from '../model/manifest.ts';
import { ENCODINGS } from './encodings.ts';
import { GlbWriter } from './glb-writer.ts';
import { FIELD, type Grid, ROW_WIDTH, snapToGrids } from './grid.ts';
import { sortInstances, writeAsset, writeCopies } from './instancing.ts';
import { type Material, type TileImage, writeMaterials } from './materials.ts';
import { type Blocks, type Feature, writeBlockTable, writePropertyTable } from './property-table.ts';
import { type PlacedMeshes, type TileFrame, tileFrameOf } from './tile-frame.ts';

export interface TileContent {
  placed: PlacedMeshes[];
  /** One for each of `placed`; absent where those are no buildings. */
  features?: Feature[];
  /** In place of `features`, where each of `placed` is a block. */
  blocks?: Blocks;
  /** By the names that the meshes' textures use. */
  images?: ReadonlyMap<string, TileImage>;
  /** Metres between the points that vertices snap to. */
  step: number;
  /** Earth-centred, for a tile whose place in the tileset was written before it. */
  origin?: Vector3;
}

export interface EncodedTile {
  glb: Uint8Array;
  /** Earth-centred. The GLB is relative to it, which keeps its numbers small enough for any client's floats. */
  origin: Vector3;
  bounds: Bounds;
  triangles: number;
}

/**
 * Writes meshes as one tile's GLB.
 *
 * @example
 * const { glb } = await encodeTile({ placed: [{ meshes, frame }], features: [building], step: 0.02 }, settings);
 */
export async function encodeTile(content: TileContent, settings: TileSettings): Promise<EncodedTile> {
  const { features, blocks, images = new Map(), step } = content;
  const hasFeatures = Boolean(features ?? blocks);
  const { placed, crowds } = sortInstances(content.placed, settings.instancing);
  const frame = tileFrameOf(placed, step, content.origin);
  const { grids, corner } = snapToGrids(placed, frame, step, settings.normals);
  const encoding = ENCODINGS[settings.compression];
  const doubleSided = placed.some(({ meshes }) => meshes.some(({ open }) => open));

  const writer = new GlbWriter();
  const primitives: object[] = [];
  const materials: Material[] = [];
  for (const grid of grids) {
    const featureIds = hasFeatures ? featureIdsOf(grid) : undefined;
    const written = await encoding.write(writer, grid, encoding.batch(grid), hasFeatures);
    for (const { run, extensions, ...primitive } of written) {
      const material = materials.push({ ...grid.finish, colour: run.colour, doubleSided }) - 1;
      primitives.push({
        ...primitive,
        material,
        extensions: (extensions ?? featureIds) && { ...extensions, ...featureIds },
      });
    }
  }
  const meshes = [{ primitives }];
  const nodes: object[] = [{ mesh: 0, matrix: nodeMatrix(frame, scale(corner, step), encoding.inSteps ? step : 1) }];
  const assets = new Map<object, object>();
  for (const crowd of crowds) {
    const { asset, colour } = crowd;
    if (!assets.has(asset)) assets.set(asset, writeAsset(writer, asset, settings.normals));
    const mesh =
      meshes.push({ primitives: [{ ...assets.get(asset), material: materials.push({ colour, doubleSided }) - 1 }] }) -
      1;
    const extensions = writeCopies(writer, await encoding.views(writer), crowd, placed, frame);
    nodes.push({ mesh, matrix: nodeMatrix(frame, [0, 0, 0], 1), extensions });
  }
  writeMaterials(writer, materials, images);
  if (hasFeatures) writer.useExtension('EXT_mesh_features', 'optional');
  if (features) writePropertyTable(writer, features, settings.columns);
  if (blocks) writeBlockTable(writer, blocks);
  Object.assign(writer.json, { scene: 0, scenes: [{ nodes: [...nodes.keys()] }], nodes, meshes });

  const triangles = grids.reduce((sum, grid) => sum + grid.triangles.length / 3, 0);
  return { glb: writer.finish(), origin: frame.origin, bounds: frame.bounds, triangles };
}

function featureIdsOf({ table, triangles }: Grid): object {
  let featureCount = 0;
  for (let i = 0, last = -1; i < triangles.length; i += 3) {
    const feature = table[triangles[i] * ROW_WIDTH + FIELD.feature];
    if (feature !== last) featureCount++;
    last = feature;
  }
  return { EXT_mesh_features: { featureIds: [{ featureCount, attribute: 0, propertyTable: 0 }] } };
}

/** From the grid to Earth-centred axes, which glTF wants with y where the Earth has z. */
function nodeMatrix({ axes }: TileFrame, corner: Vector3, unit: number): number[] {
  const translation = axes.map((axis, k) => scale(axis, corner[k])).reduce(add);
  const columns = [...axes.map((axis) => scale(axis, unit)), translation];
  return columns.flatMap(([x, y, z], k) => [x, z, -y, k === 3 ? 1 : 0].map((value) => +value.toPrecision(9)));
}
