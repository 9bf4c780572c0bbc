import type { Random } from '../../../generate/random.ts';
import { lengthOf, type Span } from './boxes.ts';
import type { Move } from './sampler.ts';

/** Where new spans come from: most from those that the data suggests, some from anywhere, so that any can be born. */
export class Nursery {
  readonly #suggested: Span[];
  readonly #extent: number;
  readonly #longest: number;

  constructor(suggested: Span[], extent: number, longest: number) {
    this.#suggested = suggested;
    this.#extent = extent;
    this.#longest = longest;
  }

  draw(random: Random): Span {
    if (random.chance(this.#trust)) {
      const { from, to } = random.pick(this.#suggested);
      return { from, to };
    }
    const from = random.integer(0, this.#extent - 1);
    return { from, to: from + random.integer(1, this.#longest) };
  }

  probability(span: Span): number {
    const matches = this.#suggested.filter(({ from, to }) => from === span.from && to === span.to).length;
    const anywhere = lengthOf(span) <= this.#longest ? 1 / (this.#extent * this.#longest) : 0;
    return (matches && (this.#trust * matches) / this.#suggested.length) + (1 - this.#trust) * anywhere;
  }

  get #trust(): number {
    return this.#suggested.length ? 0.8 : 0;
  }
}

/** Moves one end or both, of one span or of all, by up to `reach`. It is its own reverse, with the same probability. */
export function nudge<T extends Span>(reach: number): Move<T[]> {
  return (spans, random) => {
    if (!spans.length) return undefined;
    const step = random.pick([-1, 1]) * random.integer(1, random.pick([1, reach]));
    const [near, far] = random.pick([
      [step, 0],
      [0, step],
      [step, step],
    ]);
    const chosen = random.chance(0.1) ? undefined : random.pick(spans);
    const state = spans.map((span) =>
      chosen && span !== chosen ? span : { ...span, from: span.from + near, to: span.to + far },
    );
    return { state, logRatio: 0 };
  };
}

/** Adds a span from the nursery, or takes one away. */
export function birthOrDeath<T extends Span>(nursery: Nursery, isMortal = (_: T) => true): Move<(T | Span)[]> {
  return (spans, random) => {
    if (random.chance(0.5)) {
      const born = nursery.draw(random);
      return { state: withSpan(spans, born), logRatio: -Math.log(nursery.probability(born) * (spans.length + 1)) };
    }
    const dead = random.pick(spans);
    if (!dead || !isMortal(dead as T)) return undefined;
    return {
      state: spans.filter((span) => span !== dead),
      logRatio: Math.log(nursery.probability(dead) * spans.length),
    };
  };
}

/** Puts a span from the nursery in the place of another, however far it has to jump. */
export function exchange<T extends Span>(nursery: Nursery): Move<T[]> {
  return (spans, random) => {
    const [old, fresh] = [random.pick(spans), nursery.draw(random)];
    if (!old) return undefined;
    return {
      state: withSpan(
        spans.filter((span) => span !== old),
        { ...old, ...fresh },
      ),
      logRatio: Math.log(nursery.probability(old) / nursery.probability(fresh)),
    };
  };
}

function withSpan<T extends Span>(spans: T[], span: T): T[] {
  return [...spans, span].sort((a, b) => a.from - b.from);
}
