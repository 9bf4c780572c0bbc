import type { FacadeTree } from '../../../grammar/derive/facade-tree.ts';
import type { ScoredBox } from './boxes.ts';
import { confidenceOf } from './confidence.ts';
import type { Photo } from './cues.ts';
import { detectWindows, inRows, spansTwoFloors } from './detect.ts';
import { solveGrid } from './grid.ts';
import { cropToWall, type ParseInput, type PixelBox } from './input.ts';
import { Observations } from './observations.ts';
import { floorPitch } from './period.ts';
import { partedAtPiers } from './piers.ts';
import { Posterior } from './posterior.ts';
import { type FacadePrior, GENERAL_PRIOR, scalePrior } from './prior.ts';
import type { ScanEvidence } from './scan-evidence.ts';
import { search } from './search.ts';
import { withStrays } from './strays.ts';
import { withStreet } from './street.ts';
import { treeOf } from './tree.ts';

export type { FacadePrior, ParseInput, Photo, PixelBox, ScanEvidence };

export interface ParseOptions {
  seed: number;
  /** By default, one for buildings of any style. `priorOfStyle` makes one from a style. */
  prior?: FacadePrior;
  stopAfter?: 'evidence' | 'grid' | 'search';
}

export interface Parse {
  facade: { width: number; height: number; tree: FacadeTree };
  pixelsPerMetre: number;
  wall: PixelBox;
  floors: number;
  bays: number;
  /** From 0 to 1. Below one half, the picture is probably no facade; above, the more the better the parse. */
  confidence: number;
  scaleEstimated: boolean;
}

/** Larger pictures are reduced to so many pixels. */
const WORKING_PIXELS = 160_000;
/** What is expected of a picture whose size is unknown: about so many floors' heights, give or take a lot. */
const USUAL_FLOORS = 6;
/** A pitch of so many times what is expected may be that of two floors. */
const SUSPECT_PITCH = 1.4;

/**
 * Finds the derivation tree that best explains a wall's photo, scan or both. The same seed gives the same tree.
 *
 * @example
 * const { facade, confidence } = parseFacade({ photo, size: { height: 18 } }, { seed: 1 });
 */
export function parseFacade(input: ParseInput, options: ParseOptions): Parse {
  const { photo, scan, wall } = cropToWall(input);
  const reduction = Math.min(Math.sqrt(WORKING_PIXELS / (wall.width * wall.height)), 1);
  const frame = { width: Math.ceil(wall.width * reduction), height: Math.ceil(wall.height * reduction) };
  const observations = new Observations(frame, photo, scan);

  const { width, height } = input.size ?? {};
  const inMetres = options.prior ?? GENERAL_PRIOR;
  const storey = inMetres.floorHeight.median;
  const givenScale = height ? frame.height / height : width && frame.width / width;
  const expected = givenScale
    ? { median: givenScale * storey, spread: 0.25 }
    : { median: (observations.builtShare * frame.height) / USUAL_FLOORS, spread: 0.5 };
  const period = floorPitch(observations.patterns, expected) ?? expected.median;
  const isDoubled =
    period > SUSPECT_PITCH * expected.median && spansTwoFloors(observations, scalePrior(inMetres, period / storey));
  const pitch = isDoubled ? period / 2 : period;
  // Windows keep in proportion to their floors, so the prior follows those even when the size is given.
  const prior = scalePrior(inMetres, pitch / storey);

  const { floors, posterior } = findWindows(observations, prior, options);
  const openings = withStreet(floors, posterior.evidence, prior);

  const pixelsPerMetre = ((givenScale || pitch / storey) * wall.height) / frame.height;
  const size = { width: width ?? wall.width / pixelsPerMetre, height: height ?? wall.height / pixelsPerMetre };
  const metresPerPixel = { x: size.width / frame.width, y: size.height / frame.height };
  return {
    facade: { ...size, tree: treeOf(openings, { frame, prior, metresPerPixel }) },
    pixelsPerMetre,
    wall,
    floors: openings.length,
    bays: Math.max(0, ...floors.map((floor) => floor.length)),
    confidence: confidenceOf(floors.flat(), frame, observations.cues),
    scaleEstimated: !givenScale,
  };
}

/** Runs the stages, each from the one before. The photo is judged anew by the windows that the last stage found. */
function findWindows(
  observations: Observations,
  prior: FacadePrior,
  { seed, stopAfter = 'search' }: ParseOptions,
): { floors: ScoredBox[][]; posterior: Posterior } {
  const judgedBy = (windows: ScoredBox[]): Posterior => new Posterior(observations.evidence(prior, windows), prior);
  let posterior = judgedBy([]);
  const boxes = detectWindows(posterior.evidence, prior);
  const detected = inRows(boxes);
  if (stopAfter === 'evidence') return { floors: detected, posterior };

  posterior = judgedBy(detected.flat());
  const grid = solveGrid(
    posterior,
    detected.map(([{ top, bottom }]) => ({ from: top, to: bottom })),
  );
  if (stopAfter === 'grid') return { floors: posterior.windowsOf(grid), posterior };

  posterior = judgedBy(posterior.windowsOf(grid).flat());
  const floors = withStrays(posterior.windowsOf(search(posterior, grid, seed)), boxes, posterior);
  return { floors: observations.cues ? partedAtPiers(floors, observations.cues, prior) : floors, posterior };
}
