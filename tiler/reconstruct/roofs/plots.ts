import type { Crs } from '../../geo/crs/resolve.ts';
import { unionOfPolygons } from '../../geometry/clip.ts';
import { polygonArea } from '../../geometry/ring.ts';
import { mendPolygon } from '../../geometry/triangulate.ts';
import type { Building, Footprint, Part, Polygon } from '../../model/building.ts';
import { CityloomError } from '../../model/errors.ts';
import type { ReadLog } from '../../model/read-log.ts';
import { readBuildings } from '../../read/index.ts';
import { type Box, boxOfRings } from './box.ts';
import type { Grid } from './grid.ts';
import { solidOutlines } from './model.ts';
import type { ResolvedRoofOptions } from './options.ts';
import { SURROUNDINGS } from './survey.ts';

/** A footprint past these is skipped. docs/lidar-roofs.md lists them. */
const [MOST_METRES, MOST_CORNERS] = [2000, 5000];

/** A building's footprint in the grid. */
export interface Plot {
  /** With its surroundings. */
  box: Box;
  /** Whole metres, from which `polygons` count. */
  origin: [x: number, y: number];
  polygons: Polygon[];
}

/** The records of the footprint file, each with the system that the file is in. */
export async function* readFootprints(
  options: ResolvedRoofOptions,
  log: ReadLog,
): AsyncIterable<[Building, Crs | undefined]> {
  const { footprints, crs, id, layer } = options;
  let system: Crs | undefined;
  const onCrs = (used: Crs): void => {
    system = used;
  };
  try {
    const sink = { add: async (): Promise<undefined> => undefined };
    for await (const record of readBuildings([footprints], { crs, id, layer, textures: false }, log, sink, onCrs)) {
      yield [{ ...record, parts: record.parts.flatMap(flattened) }, system];
    }
  } catch (error) {
    if (!(error instanceof CityloomError && crs && error.message.includes('look like degrees'))) throw error;
    throw new CityloomError(
      `${footprints}: the footprints are in degrees, not in ${crs}; name the clouds' system with --cloud-crs instead of --crs.`,
    );
  }
}

/** A solid, such as an LoD1 block, gives its floor; or, if that is not marked, all that it covers. */
function flattened(part: Part): Footprint | [] {
  if (part.kind !== 'surfaces') return part.kind === 'footprint' ? part : [];
  const floor = part.faces.filter(({ surface }) => surface === 'ground');
  const polygons = (floor.length ? floor : part.faces).map(({ rings }) =>
    rings.map((ring) => ring.flatMap((i) => part.vertices.slice(3 * i, 3 * i + 2))),
  );
  return { kind: 'footprint', polygons, minHeight: 0, height: 0, heightSource: 'given' };
}

/** In WGS 84. Parts count only where there is no outline of the whole. */
export function polygonsOf({ parts }: Building): Polygon[] {
  const footprints = parts.filter((part) => part.kind === 'footprint');
  const wholes = footprints.filter(({ replacesOutline }) => !replacesOutline);
  return (wholes.length ? wholes : footprints).flatMap(({ polygons }) => polygons);
}

/** The plot, or why there is none. */
export function plotOf(building: Building, grid: Grid): Plot | string {
  const placed = polygonsOf(building).map((polygon) => polygon.map((ring) => grid.ringOf(ring)));
  if (placed.length === 0) return 'it has no footprint';
  const box = boxOfRings(placed.flat(), SURROUNDINGS);
  if (!(Math.max(box[2] - box[0], box[3] - box[1]) < MOST_METRES)) return `its footprint is over ${MOST_METRES} m wide`;
  if (placed.flat(2).length > 2 * MOST_CORNERS) return `its footprint has over ${MOST_CORNERS} corners`;
  const origin: Plot['origin'] = [Math.floor(box[0]), Math.floor(box[1])];
  return {
    box,
    origin,
    polygons: placed.map((polygon) => polygon.map((ring) => ring.map((value, i) => value - origin[i % 2]))),
  };
}

/** The outlines of a plot's solids: mended, joined where they touch, and the largest first. */
export function outlinesOf({ polygons }: Plot): Polygon[] {
  return unionOfPolygons(polygons.flatMap(mendPolygon))
    .flatMap(solidOutlines)

    .sort((a, b) => polygonArea(b) - polygonArea(a));
}
