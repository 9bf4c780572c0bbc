import { encodeTile } from '../content/tile.ts';
import type { PlacedMeshes } from '../content/tile-frame.ts';
import type { Instance } from '../geometry/instance.ts';
import type { Derivation } from '../grammar/derive/derive.ts';
import { DEPTH, type Depth } from '../grammar/derive/run.ts';
import type { Cover } from '../grammar/derive/wall.ts';
import type { Style } from '../grammar/style.ts';
import { type Blank, blankOf, dress } from '../lod/dress.ts';
import { planOf } from '../lod/plan.ts';
import { CityloomError, GeometryError } from '../model/errors.ts';
import { decodeRecord } from '../model/record.ts';
import type { Box, Recipe } from './recipe.ts';
import { confine } from './room.ts';
import { fromBase64, type Stylist, withTextures } from './stylist.ts';

export interface DerivedGlb {
  glb: Uint8Array;
  /** Buildings on which the style failed, and which show a coarser level instead. */
  faults: string[];
}

/** Splits leave corners on other faces' edges, and a grid as coarse as the baked tiles' would open cracks there. */
const STEPS = { [DEPTH.openings]: 0.008, [DEPTH.relief]: 0.003 };

/** A recipe's openings tile, or the relief tile of one of its groups. The same recipe always gives the same bytes. */
export async function deriveTile(
  recipe: Recipe,
  group: number | undefined,
  { style, images: ofStyle }: Stylist,
): Promise<DerivedGlb> {
  const depth = group === undefined ? DEPTH.openings : DEPTH.relief;
  const members = group === undefined ? recipe.members : recipe.groups[group].map((i) => recipe.members[i]);
  const faults: string[] = [];
  const images = withTextures(
    ofStyle,
    Object.entries(recipe.textures ?? {}).map(([name, text]) => [name, fromBase64(text)]),
  );
  const features = members.map(({ record }) => decodeRecord(record));
  const placed = members.map(({ covers, box }, i): PlacedMeshes => {
    const blank = blankOf(planOf(features[i], new Map()));
    return { frame: blank.plan.frame, ...within(deriveDeepest(blank, style, covers, depth, faults), box) };
  });
  const { glb } = await encodeTile(
    { placed, features, images, step: STEPS[depth], origin: recipe.origin },
    recipe.settings,
  );
  return { glb, faults };
}

/** A build tries only samples of a facade, so a rule can still fail here. That must not cost the whole tile. */
function deriveDeepest(blank: Blank, style: Style, covers: Cover[], depth: Depth, faults: string[]): Derivation {
  try {
    return dress(blank, style, covers, depth);
  } catch (error) {
    if (depth === DEPTH.roof || !(error instanceof CityloomError || error instanceof GeometryError)) throw error;
    faults.push(`building ${blank.plan.building.id}: ${error.message}`);
    return deriveDeepest(blank, style, covers, (depth - 1) as Depth, faults);
  }
}

/** An instance cannot be flattened, so one that leaves the box becomes triangles. */
function within({ meshes, instances }: Derivation, box: Box): Pick<PlacedMeshes, 'meshes' | 'instances'> {
  const kept: Instance[] = [];
  const stamped: Instance[] = [];
  for (const instance of instances) (meshes.length && isInside(instance, box) ? kept : stamped).push(instance);
  return { meshes: confine({ meshes, instances: stamped }, box), instances: kept };
}

function isInside({ origin, edges: [a, b, c] }: Instance, box: Box): boolean {
  return origin.every(
    (start, k) =>
      start + Math.min(a[k], 0) + Math.min(b[k], 0) + Math.min(c[k], 0) >= box[k] &&
      start + Math.max(a[k], 0) + Math.max(b[k], 0) + Math.max(c[k], 0) <= box[3 + k],
  );
}
