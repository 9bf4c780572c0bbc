import { findMatches, type Query } from './match.ts';
import { GABLED_DORMER, isPitched, MANSARD, PYRAMID, SADDLE, SHED_DORMER } from './queries.ts';
import { areaOf, type Slope } from './topology.ts';

/** In the words of OpenStreetMap's `roof:shape`, where it has one. */
export type RoofType = 'flat' | 'skillion' | 'gabled' | 'hipped' | 'pyramidal' | 'mansard' | 'complex';

export interface Recognition {
  type: RoofType;
  /** Slopes that belong to one gable, hip or pyramid. */
  forms: Slope[][];
  /** Each with the slope that carries it first. */
  dormers: Slope[][];
}

/** The share of a building's volume that one type must cover to name the roof, so that a low annex does not. */
const MAJORITY = 0.5;

export function recognise(slopes: Slope[], ground: number): Recognition {
  const claimed = new Set<Slope>();
  /** The largest matches that share no slope, apart from the first `context` of each. */
  function claim(query: Query, context = 0): Slope[][] {
    const matches = findMatches(query, slopes).sort((a, b) => areaOf(b) - areaOf(a));
    return matches.filter((match) => {
      const own = match.slice(context);
      if (own.some((slope) => claimed.has(slope))) return false;
      for (const slope of own) claimed.add(slope);
      return true;
    });
  }
  const gabledDormers = claim(GABLED_DORMER, 1);
  const pyramids = claim(PYRAMID);
  const saddles = claim(SADDLE);
  const dormers = [...gabledDormers, ...claim(SHED_DORMER, 1)];

  const inDormers = new Set(dormers.flatMap((dormer) => dormer.slice(1)));
  const main = slopes.filter((slope) => !inDormers.has(slope));
  const breaks = findMatches(MANSARD, main).filter(([side]) => side.area > 0.04 * areaOf(main));
  const pitched = main.filter(isPitched).sort((a, b) => b.area - a.area);
  const isHipped = (saddle: Slope[]): boolean => areaOf(saddle.slice(2)) > 0.05 * areaOf(saddle);
  const shares: [RoofType, Slope[]][] = [
    ['mansard', new Set(breaks.map(([side]) => side)).size > 1 ? [...new Set(breaks.flat())] : []],
    ['pyramidal', pyramids.flat()],
    [areaOf(saddles.filter(isHipped).flat()) > areaOf(saddles.flat()) / 2 ? 'hipped' : 'gabled', saddles.flat()],
    ['flat', main.filter((slope) => !isPitched(slope))],
    ['skillion', pitched.slice(0, 1)],
  ];
  const volumeOf = (group: Slope[]): number =>
    group.reduce((sum, { area, centre }) => sum + area * (centre[2] - ground), 0);
  const [type = 'complex'] = shares.find(([, members]) => volumeOf(members) > MAJORITY * volumeOf(main)) ?? [];
  return { type, forms: [...pyramids, ...saddles], dormers };
}
