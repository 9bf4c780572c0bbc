import { loadSimplifier } from '../../compression/simplify.ts';
import type { TileNode } from '../content/tileset.ts';
import { frameAround } from '../geo/local-frame.ts';
import { reframePrism } from '../geometry/prism.ts';
import { deviationOfTile } from '../lod/deviation.ts';
import { cutTextures } from '../texture/cut.ts';
import { bakeTile, MAX_TILE_BYTES } from './bake-tile.ts';
import { tileDetail } from './detail.ts';
import { type DistrictJob, emptyResult, type JobResult, type Massing } from './job.ts';
import { halve, type Member, spreadOf } from './member.ts';
import { shapeMembers } from './shape-members.ts';
import { keep, type Workshop } from './workshop.ts';

const MASS_STEP = 0.2;

export async function tileDistrict(job: DistrictJob): Promise<JobResult> {
  const result = emptyResult();
  const images = new Map(job.images.map((image) => [image.name, image]));
  const simplify = await loadSimplifier();
  const { members, skipped } = shapeMembers(job, images, simplify);
  if (!members.length) return { ...result, skipped };
  const pictures = await cutTextures(
    members.flatMap(({ surfaces, models }) => [...surfaces, ...models]),
    images,
  );
  const workshop: Workshop = {
    ...result,
    settings: job.settings,
    styleKey: job.styling?.key,
    facadeTextures: job.facadeTextures,
    simplify,
    pictures,
  };
  const failedRoofs = members.reduce((sum, member) => sum + member.failedRoofs, 0);
  return { ...result, nodes: await tileMass(members, workshop), massing: massingOf(members), skipped, failedRoofs };
}

/** One mass tile over the buildings' detail, or several if one would be too large. */
async function tileMass(members: Member[], workshop: Workshop): Promise<TileNode[]> {
  const placed = members.map(({ mass, frame }) => ({ meshes: mass, frame }));
  const content = { placed, features: members.map(({ building }) => building), step: MASS_STEP };
  const baked = await bakeTile('mass', content, massDeviationOf(members), workshop.settings);
  if (baked.tile.body.length > MAX_TILE_BYTES && members.length > 1) {
    const [first, second] = halve(members);
    return [...(await tileMass(first, workshop)), ...(await tileMass(second, workshop))];
  }
  // Buildings in a style get tiles of their own, as only those have derived levels below them.
  const plain = await tileDetail(
    members.filter(({ dressing }) => !dressing),
    workshop,
  );
  const styled = await tileDetail(
    members.filter(({ dressing }) => dressing),
    workshop,
  );
  return [keep(baked, [...plain, ...styled], workshop)];
}

function massDeviationOf(members: Member[]): number {
  return Math.hypot(deviationOfTile(members.map(({ massDeviation }) => massDeviation)), MASS_STEP);
}

function massingOf(members: Member[]): Massing {
  const frame = frameAround(spreadOf(members));
  const prisms = members.flatMap((member) => member.prisms.map((prism) => reframePrism(prism, member.frame, frame)));
  const ids = members.flatMap((member) => member.prisms.map(() => member.building.id));
  return { frame, prisms, deviation: massDeviationOf(members), ids };
}
