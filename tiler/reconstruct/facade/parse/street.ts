import { type ScoredBox, type Span, sharedArea } from './boxes.ts';
import { solveChain } from './chain.ts';
import type { Evidence } from './posterior.ts';
import { type FacadePrior, lengthCost } from './prior.ts';
import { peaksOf } from './profile.ts';
import { sum } from './totals.ts';
import type { Opening } from './tree.ts';

interface Doorway extends Span {
  opening: Opening;
  energy: number;
}

/** Sizes in floors' heights. */
const WIDTHS = { door: { median: 0.45, spread: 0.25 }, shop: { median: 1.1, spread: 0.3 } };
const [NARROWEST, WIDEST, LOWEST, HIGHEST] = [0.25, 2, 0.55, 1.25];
/** The share of doorways that are doors even where there are shops. */
const DOORS_AMONG_SHOPS = 0.3;

/** The nats that a narrow pier costs, and a door next to a door: either is more likely a part of one shop front. */
const CROWDING = 4;

/** Adds doors and shops to floors of windows: a third chain, along the ground. They displace the windows in their way. */
export function withStreet(floors: ScoredBox[][], evidence: Evidence, prior: FacadePrior): Opening[][] {
  const bottom = evidence.frame.height;
  const storey = prior.floorHeight.median;
  const isAbove = ([{ top, bottom: sill }]: ScoredBox[]): boolean => (top + sill) / 2 < bottom - 0.9 * storey;
  const last = floors.at(-1);
  const [upper, ground] = last && !isAbove(last) ? [floors.slice(0, -1), last] : [floors, []];
  const ceiling = Math.max(Math.round(bottom - HIGHEST * storey), ...upper.flat().map((box) => box.bottom + 1), 0);
  const jambs = peaksOf(evidence.profile('x', [{ from: Math.min(ceiling, bottom), to: bottom }]));
  const shopShare = prior.shops * (1 - DOORS_AMONG_SHOPS);

  const doorwayOf = (left: number, right: number): Doorway[] => {
    let best = { left, top: 0, right, bottom, score: 0 };
    for (let top = ceiling; top <= bottom - LOWEST * storey; top++) {
      const score = evidence.doorway(left, top, right);
      if (score > best.score) best = { ...best, top, score };
    }
    const [door, shop] = [WIDTHS.door, WIDTHS.shop].map(
      ({ median, spread }, isShop) =>
        lengthCost(right - left, { median: median * storey, spread }) - Math.log(isShop ? shopShare : 1 - shopShare),
    );
    const displaced = sum(ground.filter((box) => sharedArea(box, best)).map(({ score }) => Math.max(score, 0)));
    const energy = Math.min(door, shop) + displaced - best.score;
    return energy < 0
      ? [{ from: left, to: right, energy, opening: { ...best, kind: door < shop ? 'door' : 'shop' } }]
      : [];
  };
  const doorways = solveChain({
    labels: jambs.flatMap((left) =>
      jambs
        .filter((right) => right - left >= NARROWEST * storey && right - left <= WIDEST * storey)
        .flatMap((right) => doorwayOf(left, right))
        .sort((a, b) => a.energy - b.energy)
        .slice(0, 10),
    ),
    single: ({ energy }) => energy,
    pair: (before, after) => {
      const pier = after.from - before.to;
      const areDoors = before.opening.kind === 'door' && after.opening.kind === 'door';
      if (!pier) return Infinity;
      return (pier < NARROWEST * storey ? CROWDING : 0) + (areDoors ? CROWDING : 0);
    },
  }).map(({ opening }) => opening);

  const kept = ground.filter((box) => doorways.every(({ left, right }) => box.right < left || box.left > right));
  const street = [...asWindows(kept), ...doorways].sort((a, b) => a.left - b.left);
  return [...upper.map(asWindows), ...(street.length ? [street] : [])];
}

function asWindows(boxes: ScoredBox[]): Opening[] {
  return boxes.map((box) => ({ ...box, kind: 'window' }));
}
