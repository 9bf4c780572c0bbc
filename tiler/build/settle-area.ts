import type { Membership } from '../content/members.ts';
import type { CellRange } from '../geo/cell.ts';
import { type AreaNote, type AreaNotes, nameOf, noteOf } from './area-notes.ts';
import { type Drift, isTolerable, NO_DRIFT, sumOfDrifts } from './drift.ts';
import { emptyResult, type JobResult, type Massing } from './job.ts';
import { type PackedMassing, packMassing, unpackMassing } from './massing.ts';
import { encodeMembership, regroup } from './membership.ts';
import type { Area } from './partition.ts';

/** What became of an area. */
export interface Outcome {
  note: AreaNote;
  /** Absent if its tiles stay as they are. */
  result?: JobResult;
  /** What changed in it just now. Unknown for an area that is new, or is divided in a new way. */
  change?: Drift;
  /** The massing that `result` replaces. */
  before?: PackedMassing;
  /** Of a tile of blocks that is new, or has new shapes beneath it. */
  membership?: Uint8Array;
}

/** Where an area's tiles come from: the file, or a job. */
export interface Means {
  notes: AreaNotes;
  isTouched(range: CellRange): boolean;
  runDistrict(area: Area): Promise<JobResult>;
  readMembership(tile: string): Membership | undefined;
  runBlocks(area: Area, massings: Massing[]): Promise<JobResult>;
}

/** Keeps an area's tiles if they still hold, and makes them otherwise. In a build there are none to keep. */
export async function settleArea(area: Area, children: Promise<Outcome>[], means: Means): Promise<Outcome> {
  return area.kind === 'district' ? settleDistrict(area, means) : settleAbove(area, await Promise.all(children), means);
}

async function settleDistrict(area: Area, { notes, isTouched, runDistrict }: Means): Promise<Outcome> {
  const old = notes.read(area);
  if (old && !isTouched(area.range)) return { note: old, change: NO_DRIFT };
  const result = await runDistrict(area);
  const note = noteOf(area, result, NO_DRIFT);
  if (!old) return { note, result };
  const before = notes.readMassing(area);
  const come = result.massing ? packMassing(result.massing).prisms : [];
  return { note, result, before, change: sumOfDrifts([{ gone: before?.prisms ?? [], come }]) };
}

async function settleAbove(area: Area, children: Outcome[], means: Means): Promise<Outcome> {
  const { notes, runBlocks } = means;
  const old = notes.read(area);
  const changes = children.flatMap(({ change }) => change ?? []);
  const isComparable = changes.length === children.length && old?.children.join() === area.children.map(nameOf).join();
  const change = isComparable ? sumOfDrifts(changes) : undefined;
  if (old && change) {
    const keep = (note: AreaNote): Outcome => ({ note, change, membership: keptMembership(area, children, means) });
    if (!change.gone.length && !change.come.length) return keep(old);
    const drift = sumOfDrifts([old.drift, change]);
    if (old.shown && isTolerable(drift, old.shown, area.buildings)) return keep({ ...old, drift });
  }
  const massingOf = ({ result }: Outcome, i: number): Massing | [] => {
    const kept = result ? undefined : notes.readMassing(area.children[i]);
    return result?.massing ?? (kept ? unpackMassing(kept) : []);
  };
  const massings = area.kind === 'blocks' ? children.flatMap(massingOf) : [];
  const result = massings.length ? await runBlocks(area, massings) : emptyResult();
  // It is made from the blocks below it, and so lacks whatever they do.
  const drift = massings.length ? sumOfDrifts(children.map(({ note }) => note.drift)) : NO_DRIFT;
  const before = old && notes.readMassing(area);
  return { note: noteOf(area, result, drift), result, before, change, membership: result.membership };
}

/** Blocks may miss a small change of shape, but never a building that came, went or took another id. */
function keptMembership(area: Area, children: Outcome[], { notes, readMembership }: Means): Uint8Array | undefined {
  const blocks = children.some(({ result }) => result) ? notes.readMassing(area) : undefined;
  const old = blocks?.tile && readMembership(blocks.tile);
  if (!old) return undefined;
  const states = children.map(({ result, before }, i) => {
    const kept = result ? undefined : notes.readMassing(area.children[i]);
    return { before: before ?? kept, after: result?.massing ? packMassing(result.massing) : kept };
  });
  const [before, after] = [states.flatMap((state) => state.before ?? []), states.flatMap((state) => state.after ?? [])];
  const prismsOf = (massings: PackedMassing[]): string[] => massings.flatMap(({ prisms }) => prisms);
  return encodeMembership(after, regroup(blocks, old.features, prismsOf(before), prismsOf(after)));
}
