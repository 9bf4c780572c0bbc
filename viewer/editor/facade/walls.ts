import type { WallView } from '../../../src/server/api.ts';
import { getBlob } from '../../api.ts';
import { formatNumber } from '../../ui/units.ts';
import { type Picture, pictureOf } from '../pictures.ts';
import { History } from '../tree/history.ts';
import { absentDraft, type Draft, draftOf, resized } from './draft.ts';

/** A wall and the work on it. */
export interface Wall {
  /** Absent for a wall that belongs to no building. */
  view?: WallView;
  history: History<Draft>;
  /** The state that the server has; for a loose wall, the one last downloaded. */
  saved: Draft;
}

const COMPASS = ['North', 'North-east', 'East', 'South-east', 'South', 'South-west', 'West', 'North-west'];
const LOOSE_SIZE = { width: 14, height: 13 };

export function looseWall(): Wall {
  return wallOf(absentDraft(LOOSE_SIZE));
}

/** Those with a facade come first, then the free ones, the widest ahead. */
export function openWalls(views: WallView[]): Promise<Wall[]> {
  const rank = ({ facade, isParty }: WallView): number => (facade ? 0 : isParty ? 2 : 1);
  return Promise.all(views.toSorted((a, b) => rank(a) - rank(b) || b.width - a.width).map(openWall));
}

export function isChanged({ history, saved }: Wall): boolean {
  return history.present !== saved;
}

export function labelOf(wall: Wall): string {
  if (!wall.view) return 'A wall of no building';
  const { bearing, width, height, isParty } = wall.view;
  const notes = [isParty && 'party wall', isChanged(wall) ? 'not saved' : !wall.saved.isAbsent && 'has a facade'];
  const size = `${formatNumber(width, 1)} × ${formatNumber(height, 1)} m`;
  return [COMPASS.at(Math.round(bearing / 45) % COMPASS.length), size, ...notes].filter(Boolean).join(' · ');
}

async function openWall(view: WallView): Promise<Wall> {
  const { facade } = view;
  if (!facade) return wallOf(absentDraft(view), view);
  const [photo, texture] = await Promise.all([view.photo, facade.texture].map(fetchPicture));
  return wallOf(resized(draftOf(facade, photo, texture), view), view);
}

async function fetchPicture(address: string | undefined): Promise<Picture | undefined> {
  return address ? pictureOf(await getBlob(address), address) : undefined;
}

function wallOf(draft: Draft, view?: WallView): Wall {
  return { view, history: new History(draft), saved: draft };
}
