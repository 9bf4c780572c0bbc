import { Random } from '../../../generate/random.ts';
import { lengthOf, type Span } from './boxes.ts';
import { type Derivation, type Floor, sameSpans } from './derivation.ts';
import { candidatesOf, solveAxis } from './grid.ts';
import type { Posterior } from './posterior.ts';
import { type Move, Sampler } from './sampler.ts';
import { birthOrDeath, exchange, Nursery, nudge } from './span-moves.ts';

const STEPS = 6000;
const [HOT, COLD] = [1.5, 0.2];

/** The likeliest derivation that an annealed chain from `start` meets. */
export function search(posterior: Posterior, start: Derivation, seed: number): Derivation {
  const sampler = new Sampler(start, (state) => posterior.of(state), movesFor(posterior, start), new Random(seed));
  for (let step = 0; step < STEPS; step++) sampler.step(HOT * (COLD / HOT) ** (step / STEPS));
  return sampler.best;
}

/** Reversible moves on every level of a derivation. What they propose depends on the data and on `start`. */
export function movesFor(posterior: Posterior, start: Derivation): Move<Derivation>[] {
  const { evidence, prior } = posterior;
  const [bayMoves, floorMoves] = (['x', 'y'] as const).map((axis) => {
    const [spans, across, extent, size] =
      axis === 'x'
        ? [start.bays, start.floors, evidence.frame.width, prior.windowWidth.median]
        : [start.floors, start.bays, evidence.frame.height, prior.windowHeight.median];
    const suggested = [...candidatesOf(posterior, axis, across), ...continuations(spans, extent)];
    const nursery = new Nursery(suggested, extent, Math.ceil(3 * size));
    const small = nudge<Floor>(Math.ceil(size / 4));
    // A floor is born on the facade's bays, so it may die only there.
    return [small, small, exchange<Floor>(nursery), birthOrDeath<Floor>(nursery, (floor) => !floor.bays)];
  });
  const withinFloors = [...bayMoves.slice(1).map(onOwnBays), leaveOrJoin(posterior)].map(onOneFloor);
  return [
    ...bayMoves.map((move) => onPart<Derivation, 'bays'>('bays', move)),
    ...[...floorMoves, ...withinFloors].map((move) => onPart<Derivation, 'floors'>('floors', move)),
  ];
}

/** Where the pattern of these spans would put more of them, though the data may show nothing there. */
function continuations(spans: Span[], extent: number): Span[] {
  const [first, last] = [spans[0], spans[spans.length - 1]];
  const places = spans.flatMap((span, i) => {
    const mirrored = [first.from + last.to - span.to, extent - span.to];
    const pitch = i ? span.from - spans[i - 1].from : 0;
    const repeated = pitch ? [span.from + pitch, span.from - 2 * pitch, span.from - (pitch >> 1)] : [];
    return [...mirrored, ...repeated].map((from) => ({ from, to: from + lengthOf(span) }));
  });
  return places.filter(
    ({ from, to }) => from >= 0 && to <= extent && spans.every((span) => span.to < from || span.from > to),
  );
}

/** Gives a floor the bays that suit it alone best, or takes exactly those away: a jump that is its own reverse. */
function leaveOrJoin(posterior: Posterior): Move<Floor> {
  const solved = new Map<string, Span[]>();
  return ({ from, to, bays }) => {
    const key = `${from} ${to}`;
    const own = solved.get(key) ?? solveAxis(posterior, 'x', [{ from, to }]);
    solved.set(key, own);
    if (!bays) return { state: { from, to, bays: own }, logRatio: 0 };
    return sameSpans(bays, own) ? { state: { from, to }, logRatio: 0 } : undefined;
  };
}

function onPart<Whole, Key extends keyof Whole>(key: Key, move: Move<Whole[Key]>): Move<Whole> {
  return (whole, random) => {
    const proposal = move(whole[key], random);
    return proposal && { ...proposal, state: { ...whole, [key]: proposal.state } };
  };
}

function onOneFloor(move: Move<Floor>): Move<Floor[]> {
  return (floors, random) => {
    const index = random.integer(0, floors.length - 1);
    const proposal = floors[index] && move(floors[index], random);
    return proposal && { ...proposal, state: floors.with(index, proposal.state) };
  };
}

function onOwnBays(move: Move<Span[]>): Move<Floor> {
  return onPart<Floor, 'bays'>('bays', (bays, random) => bays && move(bays, random));
}
