// What each stage of the facade parser adds to the window F1 on the ECP and CMP photos, and the time that it takes.
// Usage: facades.ts SCORER [tuning|held-out] [STAGE...], where SCORER is the path of score-windows.mjs.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import sharp from 'sharp';
import { elementsOf } from '../tiler/reconstruct/facade/parse/elements.ts';
import { parseFacade } from '../tiler/reconstruct/facade/parse/parse.ts';
import { mean } from '../tiler/reconstruct/facade/statistics.ts';
import { dataPath, scratchFolder } from './data.ts';

const BARS = { ecp: 0.75, cmp: 0.6 };
const [scorer, ...words] = process.argv.slice(2);
if (!scorer) throw new Error('Give the path of score-windows.mjs.');
const labels: Record<string, number[][]> = JSON.parse(readFileSync(dataPath('facades/windows.json'), 'utf8'));
const scratch = scratchFolder();

/** Those that the command line names, or else all. */
function chosen<T extends string>(...all: T[]): T[] {
  const named = all.filter((name) => words.includes(name));
  return named.length ? named : all;
}

/** Every third photo of a set, in the order of their names, played no part in setting the parser's constants. */
function photosOf(part: 'tuning' | 'held-out'): string[] {
  return Object.keys(BARS).flatMap((set) =>
    Object.keys(labels)
      .filter((name) => dirname(name) === set)
      .sort()
      .filter((_, i) => (i % 3 === 2) === (part === 'held-out')),
  );
}

const rows: Record<string, Record<string, number>> = {};
for (const part of chosen('tuning', 'held-out')) {
  const names = photosOf(part);
  const truth = join(scratch, `${part}.json`);
  writeFileSync(truth, JSON.stringify(Object.fromEntries(names.map((name) => [name, labels[name]]))));
  for (const stopAfter of chosen('evidence', 'grid', 'search')) {
    const folder = join(scratch, part, stopAfter);
    mkdirSync(folder, { recursive: true });
    const [seconds, confidences]: number[][] = [[], []];
    for (const name of names) {
      const picture = sharp(dataPath(`facades/${name}`))
        .removeAlpha()
        .toColourspace('srgb');
      const { data: rgb, info } = await picture.raw().toBuffer({ resolveWithObject: true });
      const start = process.cpuUsage();
      const result = parseFacade({ photo: { width: info.width, height: info.height, rgb } }, { seed: 1, stopAfter });
      const { user, system } = process.cpuUsage(start);
      seconds.push((user + system) / 1e6);
      confidences.push(result.confidence);
      writeFileSync(join(folder, `${parse(name).name}.json`), JSON.stringify({ elements: elementsOf(result) }));
    }
    const { ecp, cmp } = JSON.parse(execFileSync(process.execPath, [scorer, truth, folder], { encoding: 'utf8' }));
    rows[`${part}, ${stopAfter}`] = {
      'ECP F1': ecp.f1,
      'CMP F1': cmp.f1,
      'ECP recall at 0.8': ecp.recallAt80,
      'CMP recall at 0.8': cmp.recallAt80,
      photos: names.length,
      doubted: confidences.filter((confidence) => confidence < 0.5).length,
      'mean CPU s': Number(mean(seconds).toFixed(2)),
      'most CPU s': Number(Math.max(...seconds).toFixed(2)),
    };
    if (stopAfter === 'search' && (ecp.f1 < BARS.ecp || cmp.f1 < BARS.cmp)) process.exitCode = 1;
  }
}
console.table(rows);
console.log(`The bars are an F1 of ${BARS.ecp} on ECP and ${BARS.cmp} on CMP.`);
