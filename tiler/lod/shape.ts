import type { Simplify } from '../../compression/simplify.ts';
import type { LocalFrame } from '../geo/local-frame.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { extrudePrisms, type Prism } from '../geometry/prism.ts';
import { roundOff } from '../geometry/round.ts';
import type { LeftOut } from '../grammar/derive/census.ts';
import { roofShapeOf } from '../grammar/derive/roof-tags.ts';
import { DEPTH } from '../grammar/derive/run.ts';
import type { Cover } from '../grammar/derive/wall.ts';
import { plainStyle, type Style } from '../grammar/style.ts';
import { GeometryError } from '../model/errors.ts';
import type { Neighbourhood } from './covers.ts';
import { farthestFromPrisms } from './deviation.ts';
import { blankOf, dress, wallLinesOf } from './dress.ts';
import { massOfFacets, meanColoursOf, simplifyPrisms } from './mass.ts';
import { facetsOfMesh } from './model-mesh.ts';
import { type Plan, ringsOf } from './plan.ts';
import { simplifyMeshes } from './simplify-meshes.ts';
import { meshesOfShells } from './surface-facets.ts';

/** One building at the levels that a build bakes. */
export interface Shape {
  frame: LocalFrame;
  /** With `models`, the finest of them. */
  surfaces: Mesh[];
  /** The meshes that may be simplified on the way there. */
  models: Mesh[];
  mass: Mesh[];
  /** Metres by which the mass misses the finest level. */
  massDeviation: number;
  /** What blocks are merged from. */
  prisms: Prism[];
  failedRoofs: number;
  /** For a building in a style: what its derived levels will need and hold. */
  dressing?: { covers: Cover[]; leftOut: LeftOut };
}

const MASS_TOLERANCE = 1.2;
const MODEL_MASS_TRIANGLES = 600;

/** A building as its source describes it, with the roofs that its tags ask for. */
export function shapeOf(plan: Plan, simplify: Simplify): Shape {
  const { frame, shells, tiers, models } = plan;
  const footprints = buildFootprints(plan);
  roundOff(footprints.meshes, ringsOf(plan), 'walls');
  const solid = withMass([...footprints.meshes, ...meshesOfShells(shells)], [...footprints.prisms, ...tiers]);
  const coarse = simplifyMeshes(
    models.map((model) => ({ ...model, texture: undefined })),
    MODEL_MASS_TRIANGLES,
    simplify,
  );
  return {
    frame,
    surfaces: solid.surfaces,
    models,
    mass: [...solid.mass, ...coarse.meshes],
    massDeviation: Math.max(solid.massDeviation, coarse.deviation),
    prisms: [...solid.prisms, ...simplifyPrisms(massOfFacets(coarse.meshes.flatMap(facetsOfMesh)), MASS_TOLERANCE)],
    failedRoofs: footprints.failedRoofs,
  };
}

/** A building in a style, cut at its roofs. */
export function styledShapeOf(plan: Plan, style: Style, neighbourhood?: Neighbourhood): Shape {
  const blank = blankOf(plan);
  const covers = neighbourhood?.coversOf(plan, wallLinesOf(blank)) ?? [];
  const { meshes, census } = dress(blank, style, covers, DEPTH.roof);
  if (!meshes.length) throw new GeometryError('its style draws nothing');
  const paint = plan.tiers.length ? meanColoursOf(meshes.flatMap(facetsOfMesh)) : undefined;
  const volumes = census.mass(plan.bounds.base);
  const prisms = [...volumes, ...plan.tiers.map((tier) => ({ ...tier, ...paint }))];
  return {
    frame: plan.frame,
    ...withMass(meshes, prisms.length ? prisms : massOfFacets(meshes.flatMap(facetsOfMesh))),
    models: [],
    failedRoofs: census.failedRoofs,
    dressing: { covers, leftOut: census.finer() },
  };
}

function buildFootprints(plan: Plan): { meshes: Mesh[]; prisms: Prism[]; failedRoofs: number } {
  const { extruded, bounds } = plan;
  if (extruded.every(({ footprint }) => (roofShapeOf(footprint.roof) ?? 'flat') === 'flat')) {
    return { meshes: extruded.length ? [extrudePrisms(extruded)] : [], prisms: extruded, failedRoofs: 0 };
  }
  const { meshes, census } = dress(blankOf({ ...plan, shells: [] }), plainStyle(), [], DEPTH.roof);
  return { meshes, prisms: census.mass(bounds.base), failedRoofs: census.failedRoofs };
}

function withMass(surfaces: Mesh[], exact: Prism[]): Pick<Shape, 'surfaces' | 'mass' | 'massDeviation' | 'prisms'> {
  const prisms = simplifyPrisms(exact, MASS_TOLERANCE);
  const mass = prisms.length ? [extrudePrisms(prisms)] : [];
  return { surfaces, mass, massDeviation: farthestFromPrisms(skywardPoints(surfaces), prisms), prisms };
}

/** The corners of roofs, which make a building's silhouette. */
function skywardPoints(meshes: Mesh[]): number[] {
  const points: number[] = [];
  for (const { positions, normals } of meshes) {
    for (let i = 0; i < positions.length; i += 3) {
      if (normals[i + 2] > 0.01) points.push(positions[i], positions[i + 1], positions[i + 2]);
    }
  }
  return points;
}
