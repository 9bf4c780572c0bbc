import { gunzipSync } from 'node:zlib';
import type { TileNode } from '../content/tileset.ts';
import { type Box, DERIVATION_VERSION, derivedTileName, type Recipe } from '../detail/recipe.ts';
import { roomAround } from '../detail/room.ts';
import { latitudeAt, longitudeAt, padBounds } from '../geo/local-frame.ts';
import { countTriangles } from '../geometry/mesh.ts';
import type { Vector3 } from '../geometry/vector.ts';
import type { LeftOut } from '../grammar/derive/census.ts';
import { GRAMMAR_LIMITS } from '../grammar/limits.ts';
import { deviationOfTile, ERROR_PER_DEVIATION } from '../lod/deviation.ts';
import { type Bounds, unionOfBounds } from '../model/bounds.ts';
import { facadeTexturesOf } from '../model/building.ts';
import type { Column } from '../model/manifest.ts';
import { adopt } from './bake-tile.ts';
import { halve, type Member } from './member.ts';
import { resourceOf } from './resource.ts';
import type { Workshop } from './workshop.ts';

/** About what is derived in a tenth of a second, and packs into 150 KB. */
const TILE_TRIANGLES = 24_000;
/** A facade's texture weighs on a tile like so many triangles. */
const TEXTURE_TRIANGLES = 8000;
/** Metres. Frames and other changes of colour have no depth, yet show from some 80 m away. */
const MIN_DEVIATION = 0.25;
const MAX_GRAIN = 3;
const GRID_SLACK = 0.01;

const NOTHING: LeftOut = { flatTriangles: 0, triangles: 0, grain: 0, relief: 0 };

/**
 * Hangs the facade levels under a roof tile without deriving them. Their names are hashes of their recipes, their
 * volumes are the buildings' boxes, and their errors are the sizes of what the surveys found to be left out.
 */
export function withDerivedLevels(roofTile: TileNode, members: Member[], workshop: Workshop): TileNode {
  if (!members.some((member) => leftOutOf(member).triangles)) return roofTile;
  const origin = roofTile.content?.origin as Vector3;
  const children = groupsOf(members, 'flatTriangles').map((group) => openingsTile(group, origin, workshop));
  const geometricError = errorOf(members, ({ grain, relief }) => Math.max(Math.min(grain, MAX_GRAIN), relief));
  return adopt({ ...roofTile, geometricError }, children);
}

function openingsTile(members: Member[], origin: Vector3, workshop: Workshop): TileNode {
  const hasRelief = members
    .map(leftOutOf)
    .some(({ triangles, flatTriangles, relief }) => relief || triangles > flatTriangles);
  const groups = hasRelief ? groupsOf(members, 'triangles') : [];
  const boxes = new Map(members.map((member) => [member, roomAround(member.surfaces, member.building)]));
  const boundsOfAll = (some: Member[]): Bounds =>
    unionOfBounds(some.map((member) => boundsOf(member, boxes.get(member) as Box)));
  // So a column that an update adds for another building renames none of these tiles.
  const isFilled = ({ name }: Column): boolean =>
    members.some(({ building }) => Object.hasOwn(building.attributes, name));
  const recipe: Recipe = {
    derivationVersion: DERIVATION_VERSION,
    settings: { ...workshop.settings, columns: workshop.settings.columns.filter(isFilled) },
    style: workshop.styleKey,
    origin,
    members: [...boxes].map(([{ record, dressing }, box]) => ({
      record,
      covers: dressing?.covers ?? [],
      box,
    })),
    groups: groups.map((group) => group.map((member) => members.indexOf(member))),
    textures: texturesOf(members, workshop),
  };
  const resource = resourceOf(JSON.stringify(recipe), 'json');
  workshop.recipes.push(resource);
  workshop.planned.push({ level: 'openings', triangles: trianglesOf(members, 'flatTriangles') });
  for (const group of groups) workshop.planned.push({ level: 'relief', triangles: trianglesOf(group, 'triangles') });
  return {
    bounds: boundsOfAll(members),
    geometricError: hasRelief ? errorOf(members, ({ relief }) => relief) : 0,
    content: { name: derivedTileName(resource.name), origin },
    children: groups.map((group, i) => ({
      bounds: boundsOfAll(group),
      geometricError: 0,
      content: { name: derivedTileName(resource.name, i), origin },
      children: [],
    })),
  };
}

function texturesOf(members: Member[], { facadeTextures }: Workshop): Recipe['textures'] {
  const names = members.flatMap(({ building }) => facadeTexturesOf(building));
  if (!names.length) return undefined;
  return Object.fromEntries(
    names.map((name) => [name, gunzipSync(facadeTextures?.get(name) as Uint8Array).toString('base64')]),
  );
}

function groupsOf(members: Member[], level: 'flatTriangles' | 'triangles'): Member[][] {
  const weigh = (some: Member[]): number =>
    trianglesOf(some, level) + TEXTURE_TRIANGLES * some.flatMap(({ building }) => facadeTexturesOf(building)).length;
  if (members.length === 1 || weigh(members) <= TILE_TRIANGLES) return [members];
  return halve(members, (member) => weigh([member])).flatMap((half) => groupsOf(half, level));
}

function trianglesOf(members: Member[], level: 'flatTriangles' | 'triangles'): number {
  return Math.round(
    members.reduce((sum, member) => sum + countTriangles(member.surfaces) + leftOutOf(member)[level], 0),
  );
}

function errorOf(members: Member[], sizeOf: (leftOut: LeftOut) => number): number {
  const sizes = members.map((member) => Math.min(sizeOf(leftOutOf(member)), GRAMMAR_LIMITS.reach));
  return Math.max(deviationOfTile(sizes), MIN_DEVIATION) * ERROR_PER_DEVIATION;
}

function leftOutOf({ dressing }: Member): LeftOut {
  return dressing?.leftOut ?? NOTHING;
}

function boundsOf({ frame }: Member, [west, south, base, east, north, top]: Box): Bounds {
  const plan = {
    west: longitudeAt(frame, west),
    east: longitudeAt(frame, east),
    south: latitudeAt(frame, south),
    north: latitudeAt(frame, north),
  };
  return padBounds({ ...plan, base, top }, GRID_SLACK);
}
