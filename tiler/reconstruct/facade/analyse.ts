import type { Facade } from '../../grammar/derive/facade-tree.ts';
import type { Warn } from '../points/scan.ts';
import { type Box, boxBetween, footOf, mapped, rightOf, type Size, wholeOf } from './box.ts';
import { balconiesInScan, type Projections, projectionsInPhoto } from './details/find.ts';
import { coloursOf, paintsOf } from './details/paints.ts';
import { blanksOf, filled, withoutRailings } from './details/texture.ts';
import { INPUT_LIMITS, LOW_CONFIDENCE } from './limits.ts';
import { elementsOf } from './parse/elements.ts';
import { cropped, type Picture } from './picture/picture.ts';
import type { FacadeResult, FoundElement } from './result.ts';
import { Relief } from './scan/relief.ts';
import { toCentimetre } from './statistics.ts';
import type { Survey } from './survey.ts';
import { dressed } from './tree/dress.ts';
import { stretched } from './tree/stretch.ts';

export interface Analysis extends Omit<FacadeResult, 'version' | 'photo' | 'warnings'> {
  picture: Picture;
  texture?: Picture;
}

/** Given sizes that differ from the picture's proportions by more than this share are worth a warning. */
const TOLERABLE_STRETCH = 0.25;

/** Adds to a parse what the parser does not look for: balconies, cornices, depths, the roof and the colours. */
export function analyse(survey: Survey, given: Partial<Size>, warn: Warn): Analysis {
  const { picture, frame, parse, skyline, scan } = survey;
  const { confidence, scaleEstimated } = parse;
  const isFacade = confidence >= LOW_CONFIDENCE;
  if (!isFacade) {
    const cure = survey.isPhoto
      ? 'if it does show one at an angle, give --corners'
      : 'check --up, and that it shows one wall';
    warn(`This is probably no facade: no rows of windows were found; ${cure}.`);
  }
  const openings = elementsOf(parse);
  const isOnWall = (box: Box): boolean => box.y + box.height / 2 > skyline.eaves;
  const windows = isFacade ? openings.filter((opening) => opening.type === 'window' && isOnWall(opening)) : [];
  const relief = scan && new Relief(scan.cloud);
  const recessOf = (box: Box): number | undefined =>
    scan && relief?.recessOf(mapped(box, scan.place, wholeOf(scan.cloud)));
  const { balconies, cornices } = projectionsOf(survey, windows, relief);

  const metres = wholeOf(parse.facade);
  const flipped = <T extends Box>(box: T): T => ({ ...box, y: metres.height - footOf(box) });
  const inMetres = <T extends Box>(box: T): T => flipped(mapped(box, parse.wall, metres));
  const hasRoof = isFacade && skyline.eaves > parse.wall.y;
  const shape = dressed(parse.facade, {
    railings: balconies.map(inMetres),
    cornices: cornices.map(inMetres),
    eaves: hasRoof ? inMetres(boxBetween(0, 0, 0, skyline.eaves)).y : undefined,
    recessOf: (opening) => recessOf(mapped(flipped(opening), metres, parse.wall)),
  });
  const wall = mapped(flipped(wholeOf(shape)), metres, parse.wall);
  const elements: FoundElement[] = [
    ...openings.map((opening) => ({ ...opening, depth: recessOf(opening) })),
    ...balconies.map(({ depth: _, ...box }) => ({ type: 'balcony' as const, ...box })),
    ...cornices.filter((box) => footOf(box) > wall.y).map((box) => ({ type: 'cornice' as const, ...box })),
  ];
  const above: FoundElement[] = [
    { type: 'roof', ...boxBetween(wall.x, parse.wall.y, rightOf(wall), wall.y) },
    { type: 'sky', ...boxBetween(0, 0, picture.width, skyline.sky) },
  ];
  const { paints, texture } = survey.isPhoto ? looksOf(picture, wall, shape, elements) : {};
  const inFrame = <T extends Box>(box: T): T => rounded(mapped(box, wholeOf(picture), wholeOf(frame)));
  return {
    picture,
    texture,
    frame: { width: frame.width, height: frame.height },
    confidence: toCentimetre(confidence),
    scaleEstimated,
    wall: inFrame(wall),
    facade: { ...atGivenSize(shape, wall, given, warn), paints },
    elements: [...elements, ...above.filter(({ height }) => height >= 1)].map(inFrame),
  };
}

/** Where a scan shows balconies, it knows better than the photo. */
function projectionsOf({ picture, parse, scan, isPhoto }: Survey, windows: Box[], relief?: Relief): Projections {
  const { wall } = parse;
  const found: Projections = { balconies: [], cornices: [] };
  if (isPhoto && windows.length > 0) {
    const inWall = windows.map((box) => mapped(box, wall, wholeOf(wall)));
    const { balconies, cornices } = projectionsInPhoto(cropped(picture, wall), inWall, parse.pixelsPerMetre);
    found.balconies = balconies.map((box) => mapped(box, wholeOf(wall), wall));
    found.cornices = cornices.map((box) => mapped(box, wholeOf(wall), wall));
  }
  if (!scan || !relief) return found;
  const metres = wholeOf(scan.cloud);
  const scanned = balconiesInScan(
    relief,
    windows.map((box) => mapped(box, scan.place, metres)),
    metres.width,
  );
  return scanned.length ? { ...found, balconies: scanned.map((box) => mapped(box, metres, scan.place)) } : found;
}

function looksOf(
  picture: Picture,
  wall: Box,
  { tree, height }: Facade,
  elements: FoundElement[],
): Pick<Facade, 'paints'> & { texture?: Picture } {
  const photo = cropped(picture, wall);
  const inWall = elements.map((element) => mapped(element, wall, wholeOf(photo)));
  const metre = photo.height / height;
  const blanks = blanksOf(photo);
  const colours = coloursOf(
    photo,
    inWall,
    photo.height - (tree.kind === 'groundRow' ? tree.height * metre : 0),
    blanks,
  );
  const whole = colours.wall ? filled(photo, blanks, colours.wall) : photo;
  const railings = inWall.filter(({ type }) => type === 'balcony');
  return { paints: paintsOf(colours), texture: withoutRailings(whole, railings, metre) };
}

function atGivenSize(
  facade: Facade,
  wall: Box,
  { width = facade.width, height = facade.height }: Partial<Size>,
  warn: Warn,
): Facade {
  if (Math.abs(Math.log(width / height / (wall.width / wall.height))) > TOLERABLE_STRETCH) {
    const seen = ((width * wall.height) / wall.width).toFixed(1);
    warn(
      `At ${width.toFixed(1)} m wide, the wall looks ${seen} m high, not ${height.toFixed(1)}; check --width and --height.`,
    );
  }
  // A strip without floors can be guessed to be kilometres long.
  const scale = Math.min(INPUT_LIMITS.mostMetres / Math.max(width, height), 1);
  return stretched(facade, toCentimetre(scale * width) || 0.01, toCentimetre(scale * height) || 0.01);
}

function rounded<T extends Box>(box: T): T {
  const [x, y, width, height] = [box.x, box.y, box.width, box.height].map(
    (pixels) => Math.round(10 * pixels) / 10 || 0,
  );
  return { ...box, x, y, width, height };
}
