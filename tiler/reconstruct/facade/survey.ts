import type { Warn } from '../points/scan.ts';
import { type Box, boxBetween, mapped, type Size, wholeOf } from './box.ts';
import { type Skyline, skylineOf } from './details/skyline.ts';
import { elementsOf } from './parse/elements.ts';
import { type Parse, type ParseOptions, parseFacade } from './parse/parse.ts';
import type { Photo } from './picture/read.ts';
import { depthMapOf } from './scan/depth-map.ts';
import { evidenceOf } from './scan/evidence.ts';
import { pictureOf, placed, register } from './scan/register.ts';
import type { WallCloud } from './scan/wall-frame.ts';

export interface SurveyOptions extends Partial<Size>, Pick<ParseOptions, 'seed' | 'prior'> {
  /** The photo shows no roof or sky. */
  isWallOnly?: boolean;
}

/** A parse, with the picture in whose pixels it lies. */
export interface Survey extends Photo {
  parse: Parse;
  skyline: Skyline;
  isPhoto: boolean;
  /** The scan that took part, and the box of the picture that it covers. */
  scan?: { cloud: WallCloud; place: Box };
}

const NO_SKY: Skyline = { sky: 0, eaves: 0 };
/** The picture of a scan has at most so many pixels a metre, and a side. */
const SCAN_PICTURE = { perMetre: 50, side: 2048 };

export function surveyScan(cloud: WallCloud, { seed, prior }: SurveyOptions): Survey {
  const { width, height } = cloud;
  const scan = evidenceOf(depthMapOf(cloud));
  const perMetre = Math.min(SCAN_PICTURE.perMetre, SCAN_PICTURE.side / Math.max(width, height));
  return {
    picture: pictureOf(scan),
    frame: { width: Math.ceil(width * perMetre), height: Math.ceil(height * perMetre) },
    parse: parseFacade({ scan, size: { width, height } }, { seed, prior }),
    skyline: NO_SKY,
    isPhoto: false,
    scan: { cloud, place: wholeOf(scan) },
  };
}

export function surveyPhoto(photo: Photo, cloud: WallCloud | undefined, options: SurveyOptions, warn: Warn): Survey {
  const { picture } = photo;
  const { width, height, seed, prior } = options;
  const skyline = options.isWallOnly ? NO_SKY : skylineOf(picture);
  const view = { ...photo, skyline, isPhoto: true };
  // Dormers are windows too, so the parser is shown the roof.
  const building = boxBetween(0, skyline.sky, picture.width, picture.height);
  const input = {
    photo: picture,
    wall: { top: skyline.sky, bottom: picture.height },
    size: { width, height: height && (height * building.height) / (picture.height - skyline.eaves) },
  };
  if (cloud) {
    const evidence = evidenceOf(depthMapOf(cloud));
    const draft = parseFacade(input, { seed, prior, stopAfter: 'grid' });
    const place = register(evidence, elementsOf(draft), draft.wall);
    if (place) {
      const measured = { scan: placed(evidence, place, picture), size: mapped(building, place, wholeOf(cloud)) };
      return { ...view, parse: parseFacade({ ...input, ...measured }, { seed, prior }), scan: { cloud, place } };
    }
    warn("The scan's openings do not match the photo's, so it was left out; crop both to the same wall.");
  }
  return { ...view, parse: parseFacade(input, { seed, prior }) };
}
