import { diagonalOfBounds, frameAround, type LocalFrame } from '../geo/local-frame.ts';
import type { Mesh } from '../geometry/mesh.ts';
import type { Prism } from '../geometry/prism.ts';
import { type Bounds, boundsOfParts } from '../model/bounds.ts';
import type { Building, Ring } from '../model/building.ts';
import { GeometryError } from '../model/errors.ts';
import type { SourceImages } from '../model/image.ts';
import { type FootprintPrism, footprintPrisms } from './footprint-prisms.ts';
import { massOfFacets } from './mass.ts';
import { meshOfModel } from './model-mesh.ts';
import { type Shell, shellOf } from './surface-facets.ts';

/** A building's parts, mended, in a frame of its own, so that its shape never depends on its tile. */
export interface Plan {
  building: Building;
  bounds: Bounds;
  frame: LocalFrame;
  extruded: FootprintPrism[];
  shells: Shell[];
  /** The shells as prisms. */
  tiers: Prism[];
  models: Mesh[];
}

const MAX_BUILDING_METRES = 20_000;

/** Throws a `GeometryError` if nothing sound can be made of the building. */
export function planOf(building: Building, images: SourceImages): Plan {
  const { parts } = building;
  const bounds = boundsOfParts(parts);
  const span = diagonalOfBounds(bounds);
  if (span > MAX_BUILDING_METRES) {
    const kilometres = Math.round(span / 1000);
    throw new GeometryError(
      `it spans ${kilometres} km; mend its stray points or, if several buildings share this id, choose another with --id`,
    );
  }
  const frame = frameAround(bounds);
  const extruded = footprintPrisms(
    parts.filter((part) => part.kind === 'footprint'),
    frame,
  );
  const shells = parts.filter((part) => part.kind === 'surfaces').map((part) => shellOf(part, frame, images));
  const tiers = massOfFacets(shells.flatMap(({ facets }) => facets));
  const models = parts
    .filter((part) => part.kind === 'model')
    .map((part) => meshOfModel(part, frame, images))
    .filter(({ indices }) => indices.length);
  if (!extruded.length && !tiers.length && !models.length)
    throw new GeometryError('its geometry has no area or no height');
  return { building, bounds, frame, extruded, shells, tiers, models };
}

/** The outlines and courtyards of all its footprints. */
export function ringsOf({ extruded }: Plan): Ring[] {
  return extruded.flatMap(({ polygon }) => polygon);
}
