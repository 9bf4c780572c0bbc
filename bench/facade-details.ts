// Balconies, cornices, and the sky and roof lines against the published labels of the ECP and CMP photos.
// Usage: facade-details.ts [tuning|held-out]
import { type LabelledPhoto, labelledPhotos } from '../test/tiler/reconstruct/facade/labels.ts';
import { matches, Tally } from '../test/tiler/reconstruct/facade/scoring.ts';
import { analyse } from '../tiler/reconstruct/facade/analyse.ts';
import { type Box, footOf, forEachPixel, grown, sharedArea } from '../tiler/reconstruct/facade/box.ts';
import { findPhotos } from '../tiler/reconstruct/facade/files.ts';
import { readPhoto } from '../tiler/reconstruct/facade/picture/read.ts';
import { median } from '../tiler/reconstruct/facade/statistics.ts';
import { surveyPhoto } from '../tiler/reconstruct/facade/survey.ts';
import { dataPath } from './data.ts';

const part = process.argv[2] === 'tuning' ? 'tuning' : 'held-out';
const ignore = (): void => {};
const tallies: Record<string, Tally> = {};
const misses = { sky: [] as number[], eaves: [] as number[] };
const placed = { ecp: { found: 0, real: 0 }, cmp: { found: 0, real: 0 } };

function coveredShare(box: Box, others: Box[]): number {
  return others.reduce((sum, other) => sum + sharedArea(box, other), 0) / (box.width * box.height);
}

function tally(row: string): Tally {
  tallies[row] ??= new Tally();
  return tallies[row];
}

function pixelCounts(photo: LabelledPhoto, truth: Box[], found: Box[]): [truth: number, found: number, hits: number] {
  const marks = new Uint8Array(photo.width * photo.height);
  for (const [bit, boxes] of [truth, found].entries()) {
    for (const box of boxes) forEachPixel(box, photo, (i) => marks.fill(marks[i] | (1 << bit), i, i + 1));
  }
  const count = (bits: number): number => marks.filter((mark) => (mark & bits) === bits).length;
  return [count(1), count(2), count(3)];
}

/** A cornice is found if its middle lies in a labelled one, give or take a hundredth of the picture. */
function meets(photo: LabelledPhoto): (truth: Box, found: Box) => number {
  return (truth, found) =>
    Number(sharedArea(grown(truth, photo.height / 100), { ...found, y: found.y + found.height / 2, height: 1 }) > 0);
}

for (const set of ['ecp', 'cmp'] as const) {
  for (const labelled of await labelledPhotos(dataPath('facades'), set, part)) {
    const [input] = await findPhotos(labelled.path, ignore);
    const survey = surveyPhoto(await readPhoto(input, {}, ignore), undefined, { seed: 1 }, ignore);
    const { elements, wall } = analyse(survey, {}, ignore);
    const found = (type: string): Box[] => elements.filter((element) => element.type === type);
    const { balcony = [], molding = [], cornice = [], window = [] } = labelled.boxes;
    const isRunning = (box: Box): boolean => box.width > labelled.width / 2;
    const [running, foundRunning] = [balcony, found('balcony')].map((boxes) => boxes.filter(isRunning));
    tally(`${set} balconies, pixels`).add(...pixelCounts(labelled, balcony, found('balcony')));
    tally(`${set} balconies, boxes`).add(balcony.length, found('balcony').length, matches(balcony, found('balcony')));
    tally(`${set} running balconies`).add(running.length, foundRunning.length, matches(running, foundRunning));
    // CMP's boxes take in slabs and consoles, so a railing in the right place seldom overlaps one by half.
    placed[set].found += found('balcony').length;
    placed[set].real += found('balcony').filter((box) => coveredShare(box, balcony) >= 0.5).length;
    if (labelled.lines) {
      misses.sky.push(Math.abs((found('sky').map(footOf)[0] ?? 0) - labelled.lines.sky) / labelled.height);
      misses.eaves.push(Math.abs(wall.y - labelled.lines.eaves) / labelled.height);
    }
    if (set === 'ecp') continue;
    // CMP calls a band across the wall a molding, and most of its cornices are the hoods of windows.
    const bands = [...molding, ...cornice].filter(isRunning);
    tally('cmp cornices').add(bands.length, found('cornice').length, matches(bands, found('cornice'), meets(labelled)));
    const kept = window.filter((box) => box.y + box.height / 2 > wall.y).length;
    tally('cmp windows below the roof line').add(window.length, kept, kept);
  }
}

console.log(`The ${part} half of the photos; boxes at an overlap of 0.5`);
console.table(Object.fromEntries(Object.entries(tallies).map(([row, { figures }]) => [row, figures])));
for (const [set, { found, real }] of Object.entries(placed)) {
  console.log(`${set}: ${real} of the ${found} railings found lie at least half on labelled balconies`);
}
for (const [line, shares] of Object.entries(misses)) {
  const near = shares.filter((share) => share <= 0.02).length;
  const usual = (100 * median(shares)).toFixed(1);
  console.log(`ecp ${line}: off by ${usual} % of the height at the median, within 2 % in ${near} of ${shares.length}`);
}
