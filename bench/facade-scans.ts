// Windows found in generated scans of which a fifth is hidden: by the holes alone, and by the grammar.
// Usage: facade-scans.ts [COUNT] [FIRST_SEED]. Constants were set on the seeds below 1000.
import { generatedScan } from '../test/tiler/reconstruct/facade/generated-scans.ts';
import { matches, Tally } from '../test/tiler/reconstruct/facade/scoring.ts';
import { analyse } from '../tiler/reconstruct/facade/analyse.ts';
import { type Box, mapped, type Size, wholeOf } from '../tiler/reconstruct/facade/box.ts';
import { depthMapOf } from '../tiler/reconstruct/facade/scan/depth-map.ts';
import { evidenceOf, holesOf } from '../tiler/reconstruct/facade/scan/evidence.ts';
import { wallIn } from '../tiler/reconstruct/facade/scan/read.ts';
import { mean, median } from '../tiler/reconstruct/facade/statistics.ts';
import { surveyScan } from '../tiler/reconstruct/facade/survey.ts';

const BAR = 0.95;
const [count = 40, firstSeed = 1000] = process.argv.slice(2).map(Number);
const tallies = new Map<string, Tally>();
const [hiddenShares, depthErrors]: number[][] = [[], []];
const ignore = (): void => {};

for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const scan = generatedScan(seed);
  const { glass, scanner, cleaned, recess } = scan.settings;
  const score = (rows: string[], boxes: Box[], frame: Size): void => {
    const found = boxes.map((box) => mapped(box, wholeOf(frame), wholeOf(scan)));
    for (const row of rows) {
      const tally = tallies.get(row) ?? new Tally();
      tally.add(scan.windows.length, found.length, matches(scan.windows, found));
      tallies.set(row, tally);
    }
  };
  const cloud = wallIn(scan.points, `scan ${seed}`, { seed: 1 }, ignore);
  const map = depthMapOf(cloud);
  const holes = holesOf(evidenceOf(map), map.cellsPerMetre).filter(({ isWindow }) => isWindow);
  score(['holes alone'], holes, map);
  const { elements, frame } = analyse(surveyScan(cloud, { seed: 1 }), {}, ignore);
  const windows = elements.filter(({ type }) => type === 'window');
  const kinds = [`glass ${glass}`, scanner, cleaned ? 'obstacles cut out' : 'obstacles left in'];
  score(['grammar', ...kinds.map((kind) => `grammar, ${kind}`)], windows, frame);
  hiddenShares.push(scan.hidden);
  depthErrors.push(...windows.flatMap(({ depth }) => (depth === undefined ? [] : Math.abs(depth - recess))));
}

console.log(
  `${count} generated scans, ${(100 * mean(hiddenShares)).toFixed(1)} % hidden; windows at an overlap of 0.5`,
);
console.table(Object.fromEntries([...tallies.keys()].sort().map((row) => [row, tallies.get(row)?.figures])));
console.log(
  `Recess: ${depthErrors.length} measured, off by ${(100 * median(depthErrors)).toFixed(1)} cm at the median`,
);
const [grammar, holes] = ['grammar', 'holes alone'].map((row) => tallies.get(row)?.figures.recall ?? 0);
const met = grammar >= BAR && grammar > holes;
console.log(`At least ${100 * BAR} %, and more than the holes alone: ${met ? 'met' : 'missed'}`);
process.exitCode = met ? 0 : 1;
