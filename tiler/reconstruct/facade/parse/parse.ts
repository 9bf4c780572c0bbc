import type { FacadeTree } from '../../../grammar/derive/facade-tree.ts';
import { CityloomError } from '../../../model/errors.ts';
import type { ScoredBox } from './boxes.ts';
import type { Photo } from './cues.ts';
import { detectWindows } from './detect.ts';
import { rowsOf, solveGrid } from './grid.ts';
import { Observations } from './observations.ts';
import { floorPitch } from './period.ts';
import type { Frame } from './plane.ts';
import { Posterior } from './posterior.ts';
import { type FacadePrior, GENERAL_PRIOR, scalePrior } from './prior.ts';
import type { ScanEvidence } from './scan-evidence.ts';
import { search } from './search.ts';
import { sum } from './statistics.ts';
import { type Opening, treeOf } from './tree.ts';
import { T } from './tune.ts';

export type { FacadePrior, Photo, ScanEvidence };

/** A photo, a scan or both, showing the same rectified frame at any resolution. */
export interface ParseInput {
  photo?: Photo;
  scan?: ScanEvidence;
  /** The wall's size in metres. Without it, the scale is estimated from the floors. */
  size?: { width?: number; height?: number };
  /** The rows that the wall lies between, if it does not fill the frame: the photo's, or without one the scan's. */
  wall?: { top: number; bottom: number };
}

export interface ParseOptions {
  seed: number;
  /** By default, one for buildings of any style. `priorOfStyle` makes one from a style. */
  prior?: FacadePrior;
  stopAfter?: 'evidence' | 'grid' | 'search';
}

/** Pixels from the top left. */
export interface PixelBox {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Parse {
  facade: { width: number; height: number; tree: FacadeTree };
  pixelsPerMetre: number;
  wall: PixelBox;
  floors: number;
  bays: number;
  /** From 0 to 1. Below one half, the picture is probably no facade. */
  confidence: number;
  scaleEstimated: boolean;
}

/** Larger pictures are reduced to so many pixels. */
const WORKING_PIXELS = 160_000;

/** Finds the derivation tree that best explains a wall's photo, scan or both. The same seed gives the same tree. */
export function parseFacade(input: ParseInput, options: ParseOptions): Parse {
  const { prior: metric = GENERAL_PRIOR, seed, stopAfter = 'search' } = options;
  const { photo, scan, wall } = cropToWall(input);
  const reduction = Math.min(Math.sqrt((T.px ?? WORKING_PIXELS) / (wall.width * wall.height)), 1);
  const frame = { width: Math.ceil(wall.width * reduction), height: Math.ceil(wall.height * reduction) };
  const observations = new Observations(frame, photo, scan);

  const { width, height } = input.size ?? {};
  const given = height ? frame.height / height : width && frame.width / width;
  const expected = given
    ? { median: given * metric.floorHeight.median, spread: 0.25 }
    : { median: frame.height / 6, spread: 0.5 };
  const pitch = floorPitch(observations.patterns, expected) ?? expected.median;
  const prior = scalePrior(metric, pitch / metric.floorHeight.median);

  let windows = detectWindows(observations.evidence(prior), prior);
  let floors: ScoredBox[][] = rowsOf(windows).map(({ from, to }) =>
    windows
      .filter(({ top, bottom }) => top + bottom > 2 * from && top + bottom < 2 * to)
      .sort((a, b) => a.left - b.left),
  );
  if (stopAfter !== 'evidence') {
    let posterior = new Posterior(observations.evidence(prior, windows), prior);
    let derivation = solveGrid(posterior, windows);
    for (let i = 0; i < (T.em ?? 1); i++) {
      windows = posterior
        .windowsOf(derivation)
        .flat()
        .sort((a, b) => b.score - a.score);
      posterior = new Posterior(observations.evidence(prior, windows), prior);
      derivation = solveGrid(posterior, windows);
    }
    if (stopAfter === 'search') derivation = search(posterior, derivation, seed);
    floors = posterior.windowsOf(derivation);
  }
  const openings = floors
    .filter((floor) => floor.length)
    .map((floor) => floor.map((box): Opening => ({ ...box, kind: 'window' })));

  const perMetre = (given ?? pitch / metric.floorHeight.median) / reduction;
  const size = { width: width ?? wall.width / perMetre, height: height ?? wall.height / perMetre };
  const metresPerPixel = { x: size.width / frame.width, y: size.height / frame.height };
  return {
    facade: { ...size, tree: treeOf(openings, { frame, prior, metresPerPixel }) },
    pixelsPerMetre: perMetre,
    wall,
    floors: openings.length,
    bays: Math.max(0, ...floors.map((floor) => floor.length)),
    confidence: 1 - Math.exp(-Math.max(sum(floors.flat().map(({ score }) => score)), 0) / 30),
    scaleEstimated: !given,
  };
}

function cropToWall({ photo, scan, wall }: ParseInput): { photo?: Photo; scan?: ScanEvidence; wall: PixelBox } {
  const whole = photo ?? scan;
  if (!whole) throw new CityloomError('There is nothing to parse: give a photo, a scan or both.');
  const top = Math.max(Math.round(wall?.top ?? 0), 0);
  const bottom = Math.min(Math.round(wall?.bottom ?? whole.height), whole.height);
  if (!(bottom > top)) throw new CityloomError(`The wall from row ${top} to ${bottom} is empty: give its top first.`);
  const rowsIn = ({ width, height }: Frame, channels: number): [Frame, number, number] => {
    const [first, end] = [Math.floor((top * height) / whole.height), Math.ceil((bottom * height) / whole.height)];
    return [{ width, height: end - first }, first * width * channels, end * width * channels];
  };
  const cropPhoto = (picture: Photo): Photo => {
    const [frame, start, end] = rowsIn(picture, 3);
    return { ...frame, rgb: picture.rgb.subarray(start, end) };
  };
  const cropScan = (cells: ScanEvidence): ScanEvidence => {
    const [frame, start, end] = rowsIn(cells, 1);
    return { ...frame, opening: cells.opening.subarray(start, end), known: cells.known.subarray(start, end) };
  };
  return {
    photo: photo && cropPhoto(photo),
    scan: scan && cropScan(scan),
    wall: { x: 0, y: top, width: whole.width, height: bottom - top },
  };
}
