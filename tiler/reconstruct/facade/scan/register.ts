import { type Box, footOf, grown, mapped, type Size, wholeOf } from '../box.ts';
import type { ScanEvidence } from '../parse/parse.ts';
import type { Picture } from '../picture/picture.ts';
import { boxMeans, planeOf } from '../picture/plane.ts';
import { best, mean, steps } from '../statistics.ts';

/** Below this, the scan's openings are not the photo's. */
const LEAST_AGREEMENT = 0.3;
/** Windows repeat, so of two fits that are alike, the one whose edges meet the photo's is right. */
const EDGE_PULL = 0.5;

/** The box of the photo that a scan covers: the one that lays its openings on the photo's. Nothing if none does. */
export function register(scan: ScanEvidence, openings: Box[], wall: Box): Box | undefined {
  const openness = boxMeans(planeOf(scan, (i) => scan.opening[i] * scan.known[i]));
  const agreementOf = (place: Box, sizing = place): number =>
    mean(
      openings.map(({ x, y, width, height }) => {
        const middle = mapped({ x: x + width / 2, y: y + height / 2, width: 0, height: 0 }, place, wholeOf(scan));
        const cells = grown(
          middle,
          (width * scan.width) / sizing.width / 2,
          (height * scan.height) / sizing.height / 2,
        );
        if (cells.x < 0 || cells.x + cells.width > scan.width) return 0;
        // With twice the area, the larger box has half the openness of a perfect fit.
        return 2 * (openness(cells) - openness(grown(cells, 0.207 * cells.width, 0.207 * cells.height)));
      }),
    );
  const scoreOf = (place: Box): number => {
    const strays = [place.x - wall.x, place.x + place.width - wall.x - wall.width, footOf(place) - footOf(wall)];
    return agreementOf(place) - (EDGE_PULL * mean(strays.map(Math.abs))) / wall.width;
  };
  const around = (place: Box, reach: number, count: number): Box[] => {
    const moves = steps(-reach, reach, reach / count);
    return moves.flatMap((growth) => {
      const [width, height] = [place.width, place.height].map((side) => side * (1 + 1.5 * growth));
      const [x, y] = [place.x + (place.width - width) / 2, footOf(place) - height];
      return moves.flatMap((across) =>
        moves.map((down) => ({ x: x + across * width, y: y + down * height, width, height })),
      );
    });
  };
  const height = (wall.width * scan.height) / scan.width;
  const rough = best(around({ ...wall, y: footOf(wall) - height, height }, 0.2, 10), scoreOf);
  let place = rough;
  for (const reach of [0.02, 0.02, 0.01, 0.01, 0.005, 0.005]) {
    // A rectified photo's proportions are seldom exact.
    const stretches = [-2, 0, 2].map((step) => grown(place, 0, step * reach * place.height));
    place = best(
      stretches.flatMap((stretched) => around(stretched, reach, 2)),
      // Blur makes the scan's openings look larger, which must not pull at the scale.
      (moved) => agreementOf(moved, rough),
    );
  }
  return agreementOf(place) >= LEAST_AGREEMENT ? place : undefined;
}

/** The evidence in the pixels of a picture, of which it covers `place`. */
export function placed(scan: ScanEvidence, place: Box, { width, height }: Size): ScanEvidence {
  const [opening, known] = [scan.opening, scan.known].map(
    (values) =>
      planeOf({ width, height }, (i) => {
        const x = Math.floor((((i % width) + 0.5 - place.x) / place.width) * scan.width);
        const y = Math.floor(((Math.floor(i / width) + 0.5 - place.y) / place.height) * scan.height);
        return x < 0 || x >= scan.width ? 0 : (values[y * scan.width + x] ?? 0);
      }).values,
  );
  return { width, height, opening, known };
}

const TINTS = { wall: [226, 219, 205], opening: [38, 50, 68], hidden: [138, 160, 130] };

/** Stands in for the photo where there is none. */
export function pictureOf({ width, height, opening, known }: ScanEvidence): Picture {
  const rgb = new Uint8Array(3 * width * height).map((_, at) => {
    const [i, channel] = [Math.floor(at / 3), at % 3];
    const seen = TINTS.wall[channel] + opening[i] * (TINTS.opening[channel] - TINTS.wall[channel]);
    return known[i] * seen + (1 - known[i]) * TINTS.hidden[channel];
  });
  return { width, height, rgb };
}
