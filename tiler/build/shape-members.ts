import type { Simplify } from '../../compression/simplify.ts';
import { stylistFor } from '../detail/stylist.ts';
import { GrammarError } from '../grammar/language/errors.ts';
import { plainStyle } from '../grammar/style.ts';
import { Neighbourhood } from '../lod/covers.ts';
import { takesStyle } from '../lod/dress.ts';
import { planOf } from '../lod/plan.ts';
import { shapeOf, styledShapeOf } from '../lod/shape.ts';
import type { Building } from '../model/building.ts';
import { CityloomError, GeometryError } from '../model/errors.ts';
import type { SourceImages } from '../model/image.ts';
import { decodeRecord } from '../model/record.ts';
import type { DistrictJob } from './job.ts';
import type { Member } from './member.ts';
import type { SkippedBuilding } from './summary.ts';
import { fixedWeightOf } from './weight.ts';

/** Gives each building of a district its shape, in the job's style if it has one. */
export function shapeMembers(
  { records, styling }: DistrictJob,
  images: SourceImages,
  simplify: Simplify,
): { members: Member[]; skipped: SkippedBuilding[] } {
  const skipped: SkippedBuilding[] = [];
  const recordOf = new Map(records.map((record) => [decodeRecord(record), record]));
  const plansOf = (some: Building[], faults: SkippedBuilding[]): ReturnType<typeof planOf>[] =>
    some.flatMap((building) => attempt(building, faults, () => planOf(building, images)));
  const plans = plansOf([...recordOf.keys()], skipped);
  if (!plans.length) return { members: [], skipped };

  const style = styling && stylistFor(styling.key, () => styling.bundle).style;
  const neighbourhood = styling && new Neighbourhood([...plans, ...plansOf(styling.neighbours.map(decodeRecord), [])]);
  const members = plans.flatMap((plan) =>
    attempt(plan.building, skipped, () => {
      const { building } = plan;
      const isDressed = (style ?? building.facades) && takesStyle(building);
      const shape = isDressed ? styledShapeOf(plan, style ?? plainStyle(), neighbourhood) : shapeOf(plan, simplify);
      return { ...shape, building, record: recordOf.get(building) as string, weight: fixedWeightOf(building) };
    }),
  );
  return { members, skipped };
}

/** A fault in a building skips it. A fault in the style would strike again and again, so it ends the build. */
function attempt<T>({ id }: Building, skipped: SkippedBuilding[], work: () => T): T[] {
  try {
    return [work()];
  } catch (error) {
    if (error instanceof GrammarError) throw new CityloomError(`${error.message} It happened on building ${id}.`);
    if (!(error instanceof GeometryError)) throw error;
    skipped.push({ id, reason: error.message });
    return [];
  }
}
